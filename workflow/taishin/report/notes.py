"""Numbering the notes, so that a row or a figure can cite them in every format."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import pandas as pd

from taishin.core.notes import Language, Note, NoteKind, Text, merge_notes
from taishin.report.document import (
    Block,
    Document,
    Field,
    Heading,
    Noted,
    Paragraph,
    Remarks,
    Sheet,
)

# In the order in which they are listed: what can change a decision comes first.
KINDS: dict[NoteKind, Text] = {
    "warning": Text("Warning", "警告"),
    "caution": Text("Caution", "注意"),
    "unconfirmed": Text("Unconfirmed", "未確認"),
    "assumed": Text("Assumed", "仮定"),
    "fitted": Text("Fitted", "当てはめ値"),
    "published": Text("Published", "文献値"),
    "method": Text("Method", "方法"),
}
# The kinds that the table of assumptions prints.
ASSUMPTIONS = ("unconfirmed", "assumed", "fitted", "published")
# As weighty as a warning: which record set a γ rests on, and what the source model says of a site.
_WEIGHTY_CODES = ("record_set", "source_caveat")

NOTES = Text("Notes", "注")
ORIGIN = Text("From", "出所")
_SITES_NAMED = 8


def identity(note: Note) -> Note:
    """A note apart from the sites and rows that it concerns."""
    return Note(note.kind, note.code, note.text)


def merged(notes: Iterable[Note]) -> list[Note]:
    """Each note once, with all its sites and targets. `where` only says that it had one."""
    return merge_notes(replace(note, table="", where="rows" * bool(note.where)) for note in notes)


def is_caveat(note: Note) -> bool:
    """Whether a note is cited by all that rests on its table, and not only by that table."""
    return note.kind in ("warning", "caution", "unconfirmed") or note.code in _WEIGHTY_CODES


def concerning(notes: Iterable[Note], sites: Iterable[str]) -> tuple[Note, ...]:
    """The notes that hold for any of `sites`, naming no other site."""
    wanted = set(sites)
    narrowed = ((note, tuple(site for site in note.sites if site in wanted)) for note in notes)
    return tuple(replace(note, sites=kept) for note, kept in narrowed if kept or not note.sites)


def list_names(names: Sequence[str], language: Language) -> str:
    """A few names, and a count of the rest."""
    first = Text(", ", "、")[language].join(names[:_SITES_NAMED])
    rest = len(names) - _SITES_NAMED
    return first + (Text(f" and {rest:,} more", f" ほか{rest:,}件")[language] if rest > 0 else "")


def runs(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """Numbers as the first and last of each unbroken run."""
    found: list[tuple[int, int]] = []
    for number in sorted(set(numbers)):
        continues = bool(found) and found[-1][1] == number - 1
        found.append((found.pop()[0] if continues else number, number))
    return found


def citation(numbers: Iterable[int]) -> str:
    """Such as [1, 4–6]; "" if there are none."""
    parts = [str(first) if first == last else f"{first}–{last}" for first, last in runs(numbers)]
    return f"[{', '.join(parts)}]" if parts else ""


def _each(document: Document, change: Callable[[Noted], Noted]) -> Document:
    def visit(block: Block) -> Block:
        return change(block) if isinstance(block, Noted) else block

    chapters = (replace(part, blocks=tuple(map(visit, part.blocks))) for part in document.chapters)
    return replace(document, chapters=tuple(chapters))


def _blocks(document: Document) -> list[Noted]:
    return [b for chapter in document.chapters for b in chapter.blocks if isinstance(b, Noted)]


def _sites(frame: pd.DataFrame) -> pd.Series | None:
    return frame.get("site", frame.get("place"))


def _narrowed(block: Noted) -> Noted:
    """The block with each note once, and a table with the rows of which each is true."""
    notes, cited = tuple(merged(block.notes)), tuple(merged(block.cited))
    if not isinstance(block, Sheet):
        return replace(block, notes=notes, cited=cited)
    marked = dict(block.marked)
    if (sites := _sites(block.frame)) is not None:
        notes, cited = (concerning(some, sites.unique()) for some in (notes, cited))
        for note in (note for note in (*notes, *cited) if note.sites):
            marked.setdefault(identity(note), sites.index[sites.isin(note.sites)])
    marked = {note: rows for note, rows in marked.items() if len(rows) < len(block.frame)}
    return replace(block, notes=notes, cited=cited, marked=marked)


def _claim(block: Noted, note: Note) -> int:
    """A note is printed at the first block with the lowest claim. The warnings stand together, a
    table with the column `note` lists its notes, and any other goes under what it belongs to."""
    if isinstance(block, Remarks):
        return 0 if note.kind == "warning" else 2
    return 0 if isinstance(block, Sheet) and "note" in block.frame else 1


def numbered(document: Document) -> Document:
    """Give each note its one place on the page and its number, and cite it in its rows."""
    document = _each(document, _narrowed)
    blocks, homes = _blocks(document), dict[Note, Noted]()
    held = [(block, note) for block in blocks for note in block.notes]
    for block, note in sorted(held, key=lambda pair: _claim(*pair)):
        homes.setdefault(identity(note), block)
    at_home = [identity(note) for block, note in held if homes[identity(note)] is block]
    numbers = {note: number for number, note in enumerate(at_home, 1)}
    whole = {identity(note): note for note in merged(note for _, note in held)}

    def place(block: Noted) -> Noted:
        own = (identity(note) for note in block.notes)
        placed = replace(block, shown=tuple(whole[note] for note in own if homes[note] is block))
        return (
            _cite_in_rows(placed, numbers, document.language)
            if isinstance(placed, Sheet)
            else placed
        )

    return replace(_each(document, place), numbers=numbers)


def _cite_in_rows(sheet: Sheet, numbers: dict[Note, int], language: Language) -> Sheet:
    if "note" in sheet.frame:
        listed = [numbers.get(note) for note in sheet.frame["note"]]
        return replace(sheet, frame=sheet.frame.assign(number=listed))
    if not sheet.marked:
        return sheet
    found: dict[int, list[int]] = {row: [] for row in sheet.frame.index}
    for note, rows in sheet.marked.items():
        for row in rows:
            found[row].append(numbers[note])
    texts = pd.Series({row: citation(cited) for row, cited in found.items()})
    return replace(
        sheet,
        fields=(*sheet.fields, Field("notes", NOTES[language])),
        frame=sheet.frame.assign(notes=texts),
        excerpt=None if sheet.excerpt is None else sheet.excerpt.assign(notes=texts),
    )


def cite(notes: Iterable[Note], document: Document) -> str:
    """The numbers of some notes."""
    return citation(document.numbers[identity(note)] for note in notes)


def cited_under(block: Noted, document: Document) -> str:
    """The numbers of the notes that hold for a whole block and are printed elsewhere."""
    apart = {*map(identity, block.shown), *(block.marked if isinstance(block, Sheet) else ())}
    return cite((n for n in (*block.notes, *block.cited) if identity(n) not in apart), document)


def scope(note: Note, language: Language) -> str:
    """The sites and targets that a note concerns; "" if it holds everywhere."""
    targets = ", ".join(f"{target:g}" for target in note.targets)
    target = Text("target β", "目標 β")[language]
    parts = (list_names(note.sites, language), f"{target} = {targets}" * bool(targets))
    # A note on some rows need not hold for each of its sites at each of its targets.
    rows = Text("only where cited", "引用箇所のみ")[language] * bool(note.where)
    return "; ".join(filter(None, (*parts, rows)))


def note_line(note: Note, document: Document) -> str:
    """A note as one line of plain text, with its number, kind and scope."""
    language = document.language
    where = f" ({text})" if (text := scope(note, language)) else ""
    return f"{cite([note], document)} {KINDS[note.kind][language]}{where}: {note.text[language]}"


def excerpt_line(sheet: Sheet, language: Language) -> str:
    """Says that not every row is printed, and where the rest are; "" if every row is."""
    shown, total = len(sheet.printed), len(sheet.frame)
    if shown == total:
        return ""
    which = Text(
        ": the detail sites and the most critical others", "（詳細地点と、その他で最も厳しい地点）"
    )[language] * ("site" in sheet.frame)
    return Text(
        f"{shown:,} of {total:,} rows are shown{which}. All are in tables.xlsx and "
        f"csv/{sheet.name}.csv.",
        f"全{total:,}行のうち{shown:,}行{which}を示す。全行は tables.xlsx と csv/{sheet.name}.csv "
        "にある。",
    )[language]


def footnotes(sheet: Sheet, document: Document) -> list[str]:
    """The lines under a table that stands alone, as in LaTeX and Markdown."""
    language = document.language
    lines = [sheet.explanation, excerpt_line(sheet, language)]
    absent = [n for n, rows in sheet.marked.items() if not sheet.printed.index.isin(rows).any()]
    notes = [n for n in merged((*sheet.notes, *sheet.cited)) if identity(n) not in absent]
    if "note" not in sheet.frame:
        notes.sort(key=lambda note: document.numbers[identity(note)])
        lines += [note_line(note, document) for note in notes]
    if sheet.origin:
        lines.append(f"{ORIGIN[language]}: {', '.join(sheet.origin)}")
    return [line for line in lines if line]


def _listing(
    name: str, title: Text, labels: dict[str, Text], rows: Sequence[object], language: Language
) -> Sheet:
    fields = tuple(
        Field(key, label[language], "d" if key == "number" else "") for key, label in labels.items()
    )
    return Sheet(name, title[language], fields, pd.DataFrame(rows, columns=list(labels)))


def contents_sheet(document: Document) -> Sheet:
    """Each table's title, meaning, origin and notes, for formats that cannot set them under it."""
    labels = {
        "table": Text("Table", "表"),
        "title": Text("Title", "表題"),
        "notes": NOTES,
        "meaning": Text("Meaning", "説明"),
        "origin": ORIGIN,
    }
    rows = [
        (s.name, s.title, cite((*s.notes, *s.cited), document), s.explanation, ", ".join(s.origin))
        for s in document.sheets
    ]
    return _listing("contents", Text("Contents", "目次"), labels, rows, document.language)


def notes_sheet(document: Document) -> Sheet:
    """Every note once, by number."""
    language = document.language
    labels = {
        "number": Text("Note", "注番号"),
        "kind": Text("Kind", "種別"),
        "sites": Text("Sites", "地点"),
        "text": Text("Text", "内容"),
    }
    rows = [
        (
            document.numbers[identity(note)],
            KINDS[note.kind][language],
            scope(note, language) or Text("all", "全地点")[language],
            note.text[language],
        )
        for block in _blocks(document)
        for note in block.shown
    ]
    return _listing("notes", NOTES, labels, rows, language)


def summary_sheets(document: Document) -> list[Sheet]:
    """The summary's sentences, for the workbook to open on."""
    language, topic, rows = document.language, "", []
    for block in document.summary:
        if isinstance(block, Heading):
            topic = block.text
        elif isinstance(block, Paragraph):
            rows.append((block.lead or topic, block.text))
    labels = {"topic": Text("Topic", "項目"), "text": Text("Text", "内容")}
    sheet = _listing("summary", Text(document.title, document.title), labels, rows, language)
    return [replace(sheet, committee=True)] * bool(rows)
