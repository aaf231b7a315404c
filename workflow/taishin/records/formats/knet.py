"""The ASCII and CSV files of K-NET and KiK-net (NIED)."""

import re
from dataclasses import replace

from taishin.core.errors import InputError
from taishin.records.formats import columns
from taishin.records.formats.channel import (
    NUMBER,
    Channel,
    check_count,
    check_peak,
    epicentral_km,
    number,
    read_numbers,
    required,
)
from taishin.records.units import unit_in_g

# KiK-net numbers its channels. As in its file names, sensor 1 is in the borehole and 2 on top.
_KIK_NET = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}
BOREHOLE = ("NS1", "EW1", "UD1")
_CSV = re.compile(r'(?im)^[ "]*# *time[ "]*?([,;\t|])[ "]*relativetime')


def recognises(head: str) -> bool:
    """Whether the header has NIED's first label."""
    return bool(re.search(r"(?im)^ *origin time +\d{4}/", head) or _CSV.search(head))


def parse(text: str) -> list[Channel]:
    """The file's one component, scaled, and without the offset of its counts; a CSV has several."""
    if headings := _CSV.search(text[:5000]):
        return _parse_csv(text, headings)
    memo = re.search(r"(?im)^ *memo\..*", text)
    if not memo:
        raise InputError("has no line `Memo.`, which ends a K-NET header")
    header = text[: memo.end()]

    def field(label: str) -> str:
        found = re.search(rf"(?im)^ *{re.escape(label)}(.*)", header)
        return found[1].strip() if found else ""

    rate_hz = required(field("Sampling Freq(Hz)").lower().removesuffix("hz"), "Sampling Freq(Hz)")
    scale = re.fullmatch(rf"({NUMBER}) *\((.*)\) */ *({NUMBER})", field("Scale Factor"))
    if not scale:
        raise InputError("has no Scale Factor of the form 2000(gal)/8388608")
    counts = read_numbers(text[memo.end() :].split("\n"), header.count("\n") + 1)
    # The duration is in whole seconds.
    check_count(counts, required(field("Duration Time(s)"), "Duration") * rate_hz, rate_hz - 1)
    step = required(scale[1], "Scale Factor") / required(scale[3], "Scale Factor")
    values = (counts - counts.mean()) * step
    check_peak(values, field("Max. Acc. (gal)"))
    places = (number(field(name)) for name in ("Long.", "Lat.", "Station Long.", "Station Lat."))
    direction = field("Dir.").upper().replace("-", "")
    return [
        Channel(
            values,
            1 / rate_hz,
            unit_in_g(scale[2]),
            _KIK_NET.get(direction, direction),
            event=field("Origin Time"),
            station=field("Station Code"),
            magnitude=number(field("Mag.")) or None,
            distance_km=epicentral_km(*places),
        )
    ]


def _parse_csv(text: str, headings: re.Match[str]) -> list[Channel]:
    mark, header = headings[1], text[: headings.start()]
    lines = [line.replace('"', "").strip("# ") for line in header.split("\n")]
    # Where a spreadsheet has put in semicolons or tabs, a comma is a decimal mark.
    rows = [[c.strip().replace(",", ".") for c in line.split(mark)] for line in lines]
    rows = [row for row in rows if any(row)]

    def below(label: str, down: int = 1) -> list[str]:
        pairs = zip(rows, rows[down:], strict=False)
        return [
            *next((row for top, row in pairs if top[0].lower().startswith(label)), []),
            *[""] * 6,
        ]

    # The first column is a clock, which the second repeats in seconds.
    body = re.sub(rf"(?m)^[^\n{mark}]*[{mark}]", "", text[headings.start() :])
    channels = columns.parse("\n" * header.count("\n") + body)
    rate_hz = required(below("samplingfrequency")[0], "SamplingFrequency(Hz)")
    points = required(below("durationtime")[0], "DurationTime(s)") * rate_hz
    check_count(channels[0].values, points, rate_hz - 1)
    offsets = [number(cell) for cell in below("offset", 2)[: len(channels)]]
    if None in offsets or len(offsets) < len(channels):
        raise InputError("its header does not give the offset of each component")
    event, station = below("origintime"), below("code")
    return [
        replace(
            channel,
            values=channel.values - (offset or 0),
            component=_KIK_NET.get(channel.component, channel.component.upper().replace("-", "")),
            event=event[0],
            station=station[0],
            magnitude=number(event[4]) or None,
            distance_km=epicentral_km(*map(number, (event[2], event[1], station[2], station[1]))),
        )
        for channel, offset in zip(channels, offsets, strict=True)
    ]
