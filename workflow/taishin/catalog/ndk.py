"""Global CMT's NDK files, of five lines an event, through ObsPy."""

import re
from pathlib import Path

from taishin.core.errors import InputError
from taishin.files.cells import TextTable

_FIRST_LINE = re.compile(r".{4} \d{4}/\d\d/\d\d ")
_CELLS = {
    "event_id": "cmt_event_name", "date": "date", "time": "time", "lat": "hypo_lat",
    "lon": "hypo_lng", "depth_km": "hypo_depth_in_km", "mw": "Mw",
}  # fmt: skip


def is_ndk(head: str) -> bool:
    """Whether a text's first lines hold a centroid."""
    return re.search(r"(?m)^CENTROID: ", head) is not None


def ndk_table(text: str, path: Path) -> TextTable:
    """Each event's hypocentre, which other catalogues share, and the Mw of its moment."""
    # ObsPy's `read_events` skips a faulty event, and takes minutes for the whole catalogue.
    from obspy.io.ndk.core import _read_lines

    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    centroid = next(i for i, (_, line) in enumerate(lines) if line.startswith("CENTROID:"))
    titled = not any(_FIRST_LINE.match(line) for _, line in lines[: max(centroid - 2, 0)])
    events, numbers = [], []
    for start in range(max(centroid - 2, 0) if titled else 0, len(lines), 5):
        number, five = lines[start][0], [line for _, line in lines[start : start + 5]]
        try:
            if len(five) < 5 or len(five[4].rstrip()) < 57:
                raise ValueError("it is cut short")
            event = _read_lines(*five)
        except Exception as error:  # ObsPy fails in many ways on a damaged line.
            cause = f"does not start the five lines of an NDK event: {str(error)[:100]}"
            raise InputError(cause, file=path, line=number) from error
        events.append(event | {"Mw": round(event["Mw"], 2)})
        numbers.append(number)
    cells = {name: [str(event[key]).strip() for event in events] for name, key in _CELLS.items()}
    return TextTable(path, cells, numbers, {})
