"""The reference of the study keys."""

import itertools
import json
from collections.abc import Iterator
from typing import Any

from taishin.manual.markdown import page, table
from taishin.study.keys import sections_in
from taishin.study.schema import Study
from taishin.study.section import Section
from taishin.study.template import Key, keys_of, meaning_of, plain

_INTRODUCTION = """\
A study is a YAML file. Every key is optional and overrides `config/config.yaml`. Sections merge key
by key; a list or a mapping, such as a tectonic type's model weights, replaces the default whole.
Paths are relative to the study file. An unknown or repeated key is an error.

A published value was read in the paper named, an assumed one is this project's choice, and a fitted
one was adjusted to match data. Second-hand and unconfirmed values are among the
[unconfirmed items](../unconfirmed.md). The [glossary](../glossary.md) has the terms and symbols."""
_HEADINGS = ("Key", "Default", "Meaning")
_LONGEST_DEFAULT = 70


def study_keys_page() -> str:
    """The text of `docs/reference/study.md`."""
    blocks = [_INTRODUCTION]
    groups = itertools.groupby(
        keys_of(Study()), lambda key: key.place[0] if key.is_section or key.place[1:] else ""
    )
    for name, group in groups:
        keys = list(group)
        if name:
            blocks += [f"## {name}", keys.pop(0).meaning]
        blocks.append(table(_HEADINGS, (row for key in keys for row in _rows(key))))
    return page("Study keys", blocks)


def _rows(key: Key) -> Iterator[tuple[str, str, str]]:
    name = ".".join(key.place)
    yield f"`{name}`", "" if key.is_section else _shown(key.default), key.meaning
    for section in key.entry_types:
        yield from _entry_rows(f"{name}[…]", section)


def _entry_rows(parent: str, section: type[Section]) -> Iterator[tuple[str, str, str]]:
    for name, field in section.model_fields.items():
        default = (
            "required"
            if field.is_required()
            else _shown(field.get_default(call_default_factory=True))
        )
        yield f"`{parent}.{name}`", default, meaning_of(section, name)
        for inner in sections_in(field.annotation):
            yield from _entry_rows(f"{parent}.{name}", inner)


def _shown(default: Any) -> str:
    text = json.dumps(plain(default), ensure_ascii=False).replace('"', "")
    return f"`{text}`" if len(text) <= _LONGEST_DEFAULT else "see `config/config.yaml`"
