"""The text files of Taiwan's Central Weather Administration, whose first series is vertical."""

import math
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
    required,
)
from taishin.records.units import unit_in_g

_NAMES = {"U": "UD", "N": "NS", "E": "EW"}


def recognises(head: str) -> bool:
    """Whether the header lists the series as the CWA does."""
    return bool(re.search(r"(?im)^ *# *data ?sequence *:", head))


def parse(text: str) -> list[Channel]:
    """The components in the order of the line `DataSequence`."""

    def field(label: str) -> str:
        found = re.search(rf"(?im)^ *# *{label}[^:\n]*:(.*)", text[:5000])
        return found[1].strip() if found else ""

    letters = re.findall(r"(\w+) *\([+-]\)", field("data ?sequence").upper())
    rate_hz = required(field("samplerate"), "SampleRate(Hz)")
    channels = columns.parse(re.sub(r"(?m)^ *#.*", "", text), named=True)
    if len(channels) != len(letters):
        raise InputError(f"has {len(channels)} series where DataSequence names {len(letters)}")
    if not math.isclose((channels[0].dt_s or 1 / rate_hz) * rate_hz, 1, rel_tol=1e-3):
        raise InputError(f"its times do not agree with its SampleRate of {rate_hz:g} Hz")
    if length_s := number(field("recordlength")):
        check_count(channels[0].values, length_s * rate_hz, rate_hz - 1)
    for channel, letter in zip(channels, letters, strict=True):
        extremes = re.findall(NUMBER, field(rf"amplitudemax\. *{letter}"))
        check_peak(channel.values, max(extremes, key=lambda x: abs(number(x) or 0), default=None))
    units = re.split(r"\.|\s", field("amplitudeunit"))[0]
    places = (f"{of}{axis}" for of in ("epicenter", "station") for axis in ("long", "lat"))
    distance_km = epicentral_km(*(number(field(place)) for place in places))
    return [
        replace(
            channel,
            dt_s=1 / rate_hz,
            unit_g=unit_in_g(units) if units else None,
            component=_NAMES.get(letter, letter),
            event=field("origin time"),
            station=field("stationcode"),
            magnitude=number(field("magnitude")),
            distance_km=distance_km,
        )
        for channel, letter in zip(channels, letters, strict=True)
    ]
