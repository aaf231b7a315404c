"""Bilingual text, and the notes that travel with a table to the report."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

Language = Literal["en", "ja"]
# A warning asks the user to do something. A caution limits a result, and no input would lift it.
NoteKind = Literal["warning", "caution", "unconfirmed", "assumed", "fitted", "published", "method"]


@dataclass(frozen=True)
class Text:
    """One phrase in English and Japanese."""

    en: str
    ja: str

    def __getitem__(self, language: Language) -> str:
        return self.ja if language == "ja" else self.en


@dataclass(frozen=True)
class Note:
    """What a reader must know beside a table's numbers.

    `code` is a stable name for programs. Empty `sites` means that the note holds for all of them.
    A note on some rows has the path of their `table`, the pandas query `where` that finds them, and
    their `targets` of β.
    """

    kind: NoteKind
    code: str
    text: Text
    sites: tuple[str, ...] = ()
    targets: tuple[float, ...] = ()
    table: str = ""
    where: str = ""


def merge_notes(notes: Iterable[Note]) -> list[Note]:
    """Join the notes that differ only in sites and targets, in order of first appearance."""
    groups: dict[Note, list[Note]] = {}
    for note in notes:
        groups.setdefault(replace(note, sites=(), targets=()), []).append(note)
    return [
        replace(
            note,
            sites=_union([part.sites for part in parts]),
            targets=tuple(sorted(_union([part.targets for part in parts]))),
        )
        for note, parts in groups.items()
    ]


def _union(scopes: Sequence[tuple[Any, ...]]) -> tuple[Any, ...]:
    """An empty scope stands for everything."""
    return tuple(dict.fromkeys(item for scope in scopes for item in scope)) if all(scopes) else ()


def at_sites(note: Note, sites: Iterable[str]) -> list[Note]:
    """The note for these sites; nothing if there are none."""
    names = tuple(dict.fromkeys(sites))
    return [replace(note, sites=names)] if names else []


def listed(names: Sequence[str], most: int = 6) -> Text:
    """The first few names, and how many more there are."""
    shown, more = names[:most], len(names) - most
    en, ja = ", ".join(shown), "、".join(shown)
    return Text(f"{en} and {more:,} more", f"{ja} ほか{more:,}件") if more > 0 else Text(en, ja)
