"""Which column of a user's table is which, and what to say of those that are left over."""

import difflib
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import zip_longest

from taishin.core.notes import Note, Text, listed
from taishin.files.cells import Column, TextTable, plain_number

# Our name for each column, and the other headings that it may have, in order of preference.
Columns = Mapping[str, Sequence[str]]
# Renames the columns whose meaning depends on their neighbours or their cells.
Refine = Callable[[Sequence[Column]], None]

# A column of errors stands beside its quantity and is no part of it.
UNCERTAINTY = re.compile("err|unc|sig(?!n)|std|sd$|rms|prec|acc|qual|flag|[誤误]差|精度")
_PRIME = re.compile(r"""([^'"′’”°]*)(?:(′′|''|["”])|['′’])[)\] ]*""")
_UNITS = ("m", "mm", "ms", "mi", "ft", "s")


def heading_key(heading: str) -> str:
    """A heading without case, width, spaces or punctuation: `Depth (km)` is `depthkm`."""
    plain = plain_number(heading).casefold()
    if prime := _PRIME.fullmatch(plain):
        plain = prime[1] + ("sec" if prime[2] else "min")
    return re.sub(r"[\W_]+", "", plain)


def spellings(names: str, endings: str = "") -> list[str]:
    """Each of some comma-separated names, bare and then with each ending."""
    tails = ["", *filter(None, endings.split(","))]
    return [f"{name} {tail}".strip() for name in names.split(",") for tail in tails]


class Vocabulary:
    """The headings that one reader knows."""

    def __init__(self, columns: Columns) -> None:
        self._known: dict[str, tuple[str, int]] = {}
        for name, others in columns.items():
            for rank, heading in enumerate((name, *others)):
                self._known.setdefault(heading_key(heading), (name, rank))

    def column(self, heading: str, shown: str = "") -> Column:
        """The column under a heading; it has no name if the heading is not known."""
        key = heading_key(heading)
        return Column((shown or heading).strip(), key, *self._known.get(key, ("", 0)))

    def joined(self, upper: Sequence[str], lower: Sequence[str]) -> list[Column]:
        """The columns under two rows of headings, in which a merged cell spans the blanks."""
        columns, span = [], ""
        for top, below in zip_longest(map(str.strip, upper), map(str.strip, lower), fillvalue=""):
            # A row of units may repeat the heading's own, or have a dash for none.
            if heading_key(top).endswith(heading_key(below)) and (top or below == "-"):
                below = ""
            span = top or (span if below else "")
            both = self.column(f"{span} {below}")
            # Under `Distance`, `m` is no magnitude; under `Origin`, `year` is the year.
            is_unit = top and heading_key(below) in ("", *_UNITS) and below not in ("M", "Ms")
            columns.append(both if both.name or is_unit else self.column(below, both.heading))
        return columns


def settle(columns: Iterable[Column]) -> dict[str, int]:
    """The place of the best column for each name. The others lose their names."""
    places: dict[str, int] = {}
    for place, column in sorted(enumerate(columns), key=lambda pair: pair[1].rank):
        if column.name and places.setdefault(column.name, place) != place:
            column.name = ""
    return places


def refuse_lookalikes(
    table: TextTable, columns: Columns, words: Mapping[str, tuple[str, str]] | None = None
) -> None:
    """Other columns are allowed, but a misspelt one of these must not quietly take its default.

    `words` has two patterns for a column: what another heading for it may contain, and a cell.
    """
    known = {heading_key(h): name for name, others in columns.items() for h in (name, *others)}
    for column in table.spare:
        key = column.key
        near = difflib.get_close_matches(key, known, cutoff=0.8)
        near += [other for other in known if len(key) > 3 and sorted(other) == sorted(key)]
        near = [other for other in near if known[other] in table or not _numbered_apart(key, other)]
        close = [known[other] for other in sorted(near, key=len)]
        close += [
            name
            for name, (word, cell) in (words or {}).items()
            if name not in table and re.search(word, key) and column.holds(cell)
        ]
        if close and close[0] in table:
            cause = f"looks like {table.headings[close[0]]}; remove or rename it"
            raise table.unread_error(column, cause)
        if close:
            cause = (
                f"looks like {close[0]}; give it that heading and its unit, or a heading unlike it "
                "if it is something else"
            )
            raise table.unread_error(column, cause)


def _numbered_apart(one: str, other: str) -> bool:
    """`d1100` is another quantity than `d1400`, and no slip for it."""
    numbers = [re.findall(r"\d+", key) for key in (one, other)]
    return all(numbers) and numbers[0] != numbers[1]


def unused_notes(file_name: str, headings: Sequence[str]) -> list[Note]:
    """A list of the columns that are not read, if there are any."""
    some = listed([heading[:40] for heading in dict.fromkeys(headings)], most=40)
    text = Text(
        f"These columns of {file_name} are not used: {some.en}.",
        f"{file_name} の次の列は使用していない：{some.ja}。",
    )
    return [Note("method", "unused_columns", text)] if headings else []
