"""Plain columns of acceleration, with or without headings and a column of times."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from taishin.core.arrays import Floats
from taishin.core.errors import InputError
from taishin.records.direction import component_in, is_vertical
from taishin.records.formats import quantity
from taishin.records.formats.channel import NUMBER, Channel
from taishin.records.formats.grid import Grid
from taishin.records.units import parse_units

# As the only component's name: the rows hold one series, read from left to right.
WRAPPED = "wrapped"

_TIME = re.compile(r"(?i)((?:relative ?)?times?|sec|seconds?|時間|時刻|経過時間|时间)([\W_].*)?")
_COUNTER = re.compile(r"(?i)no\.?|n|i|index|step|sample|番号")
_STEP = re.compile(
    rf"(?im)(?:(?<![a-z])dt|time step|時間刻み) *[=:] *({NUMBER}) *(?:s|sec|秒)?"
    r"(?:$|[,;)]| +[a-z]+ *=)"
)
_FACTOR = re.compile(r"(?i)(?:scal(?:e|ing) ?factor|倍率|換算係数|[(\[][x×]) ?[=:]? ?(\d*\.?\d+)")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_JUST_ACCELERATION = re.compile(r"(?i)(a|acc|accel|acceleration|加速度)\.?")


def parse(text: str, named: bool = False, wrapped: bool = False) -> list[Channel]:
    """The columns of a text file; see `channels`."""
    return channels(Grid.from_text(text), named, wrapped)


def channels(grid: Grid, named: bool = False, wrapped: bool = False) -> list[Channel]:
    """Each column of acceleration.

    Several columns with neither times nor headings might be one series wrapped over the rows, so
    the caller must know them to be components (`named`) or such a series (`wrapped`).
    """
    grid, dt_s = grid.without_count()
    title = "\n".join(unicodedata.normalize("NFKC", " ".join(row)[:300]) for row in grid.above)
    found = [Channel(grid.wrapped())] if wrapped else _columns(grid, named)
    if step := _STEP.search(title):
        dt_s = float(step[1].lower().replace("d", "e"))
    if not any(channel.unit_g for channel in found):
        quantity.refuse_integral_title(title)
    quantity.refuse_end_mark(found[0].values, grid.lines[-1])
    quantity.refuse_spectrum_values(found[0].values, title)
    if len(found) == 1 and is_vertical(found[0].component) is None:
        found = [replace(found[0], component=component_in(title) or found[0].component)]
    factor = next((m[0] for m in _FACTOR.finditer(title) if float(m[1]) != 1), "")
    return [replace(channel, dt_s=channel.dt_s or dt_s, factor=factor) for channel in found]


def _columns(grid: Grid, named: bool) -> list[Channel]:
    columns = list(grid.columns())
    headings = _headings(grid.above, len(columns))
    quantity.refuse_spectrum_headings(headings, columns)
    if len(columns) > 1 and (_COUNTER.fullmatch(headings[0]) or _counts_rows(columns[0], headings)):
        del columns[0], headings[0]
    dt_s = None
    if (place := _time_column(columns[0], headings)) is not None:
        milliseconds = re.search(r"(?i)(?<![a-z])ms(ec)?\b", headings.pop(place))
        dt_s = _step(columns.pop(place), grid.lines) * (1e-3 if milliseconds else 1)
    elif len(columns) > 1 and not (named or any(headings)):
        raise InputError(
            f"has {len(columns)} columns with neither times nor headings; name them with "
            f"`components`, such as NS,EW,UD, or give `{WRAPPED}` if the rows hold one series"
        )
    found = []
    for values, heading in zip(columns, headings, strict=True):
        name, unit_g = _name_and_unit(heading)
        is_title = len(columns) == 1 and len(heading.split()) > 3
        if unit_g or is_title or not quantity.is_integral(heading):
            found.append(Channel(values, dt_s, unit_g, name))
    if not found:
        others = f", only of velocity or displacement or the like ({', '.join(headings)[:100]})"
        raise InputError(f"has no column of acceleration{others * bool(headings)}")
    return found


def _headings(above: Sequence[list[str]], width: int) -> list[str]:
    """The last row of words if it fits the columns, joined to the one before if it holds units."""
    rows = []
    for cells in above[-2:]:
        cells = [unicodedata.normalize("NFKC", cell[:200]) for cell in cells]
        cells[0] = cells[0].lstrip("#%!/ ")
        if len(cells) != width:  # Spaces as delimiters part `acc (g)` too.
            cells = re.findall(r"[^\s,(\[]+(?: *[(\[][^)\]]*[)\]])?", " ".join(cells)[:2000])
        rows.append(cells if len(cells) == width else [""] * width)
    before, last = [[""] * width, [""] * width, *rows][-2:]
    units = [cell.strip("()[] ") for cell in last]
    if any(map(parse_units, units)) or set(units) <= {"-", "s", "sec", "cm/s", "m/s", "cm", "m"}:
        return [f"{name} ({unit})".strip() for name, unit in zip(before, units, strict=True)]
    return last


def _name_and_unit(heading: str) -> tuple[str, float | None]:
    splits = [(_BRACKETED.sub("", heading), unit) for unit in _BRACKETED.findall(heading)]
    splits += [(heading[: m.start()], heading[m.end() :]) for m in re.finditer("[_ ]", heading)]
    name, unit = next((split for split in splits if parse_units(split[1])), (heading, ""))
    if len(name.split()) > 3:  # A title, of which only the direction matters.
        name = component_in(name)
    return "" if _JUST_ACCELERATION.fullmatch(name.strip()) else name.strip(), parse_units(unit)


def _counts_rows(first: Floats, headings: Sequence[str]) -> bool:
    return not _TIME.fullmatch(headings[0]) and bool((np.diff(first) == 1).all())


def _time_column(first: Floats, headings: Sequence[str]) -> int | None:
    """The one headed as time, or else the first if it nearly always rises, as no motion does."""
    for place, heading in enumerate(headings if len(headings) > 1 else ()):
        # Further along, T is the transverse component.
        if (
            _TIME.fullmatch(heading) or (place, heading.lower()) == (0, "t")
        ) and not _name_and_unit(heading)[1]:
            return place
    return 0 if first.size > 2 and np.mean(np.diff(first) > 0) > 0.9 else None


def _step(times: Floats, lines: Sequence[int]) -> float:
    if times.size < 2 or times[-1] <= times[0]:
        raise InputError("its times do not rise")
    step = (times[-1] - times[0]) / (times.size - 1)
    # Times are rounded in print, but a missing row moves some of them by half a step or more.
    if np.abs(times - times[0] - step * np.arange(times.size)).max() > 0.2 * step:
        steps = np.diff(times)
        row = int(np.abs(steps - np.median(steps)).argmax())
        cause = f"its times are not evenly spaced: {times[row + 1]:g} follows {times[row]:g}"
        raise InputError(cause, line=lines[row + 1])
    return float(f"{step:.7g}")
