"""Reading the properties `planes` and `patterns`."""

import re
from collections.abc import Sequence
from typing import Any

from taishin.files.cells import plain_number
from taishin.seismicity.discrete import Pattern, Patterns
from taishin.seismicity.properties import RANGES, Properties

_PLANE_FIGURES = ("top_km", "bottom_km", "dip_deg")
# A magnitude, and the places of the planes that it breaks.
_Event = tuple[float, tuple[int, ...]]


def read_planes(given: Properties) -> dict[str, dict[str, Any]]:
    """Each plane's figures by its name, from such as `east 10 25 12; west 10 30 15`."""
    planes: dict[str, dict[str, Any]] = {}
    for entry in _entries(given, "planes"):
        name, *words = entry.split()
        if len(words) != len(_PLANE_FIGURES) or not re.fullmatch(r"\w+", name):
            cause = f"{entry!r} is not a name of one word, then {', '.join(_PLANE_FIGURES)}"
            raise given.error("planes", cause)
        if name in planes:
            raise given.error("planes", f"{name!r} is listed more than once")
        planes[name] = {
            figure: given.part("planes", word, *RANGES[figure])
            for figure, word in zip(_PLANE_FIGURES, words, strict=True)
        }
        if planes[name]["bottom_km"] <= planes[name]["top_km"]:
            raise given.error("planes", f"the bottom of {name!r} must be deeper than its top")
    return planes


def read_patterns(
    given: Properties, planes: Sequence[str]
) -> tuple[Patterns, list[tuple[int, ...]]]:
    """From such as `0.4: east+west 8.6; 0.6: east 8.2 & west 8.4`, with each bin's planes."""
    m_min, m_max = given.number("m_min"), given.number("m_max")
    places: dict[_Event, int] = {}
    weights, members = [], []
    for entry in _entries(given, "patterns"):
        weight, colon, rest = entry.partition(":")
        if not colon:
            raise given.error("patterns", f"{entry!r} does not begin with a weight and a colon")
        weights.append(given.part("patterns", weight, 1e-9, 1))
        ruptures = [_rupture(given, text, planes, m_min, m_max) for text in rest.split("&")]
        broken = [plane for _, own in ruptures for plane in own]
        if len(set(broken)) < len(broken):
            raise given.error("patterns", f"{entry!r} breaks a plane twice")
        members.append(tuple(places.setdefault(rupture, len(places)) for rupture in ruptures))
    used = {planes[plane] for _, own in places for plane in own}
    if idle := [name for name in planes if name not in used]:
        raise given.error("planes", f"no pattern breaks {', '.join(idle)}")
    patterns = tuple(map(Pattern, given.weights("patterns", weights), members))
    centres = [mag for mag, _ in places]
    return Patterns.of_cycles(centres, patterns, 1, m_min=m_min, m_max=m_max), [
        p for _, p in places
    ]


def _rupture(
    given: Properties, text: str, planes: Sequence[str], m_min: float, m_max: float
) -> _Event:
    words = re.sub(r"\s*\+\s*", "+", text).split()
    if len(words) != 2:
        cause = f"{text.strip()!r} is not planes and a magnitude, such as 'east+west 8.6'"
        raise given.error("patterns", cause)
    names = words[0].split("+")
    if unknown := [name for name in names if name not in planes]:
        raise given.error("patterns", f"{unknown[0]!r} is not one of {', '.join(planes)}")
    mag = given.part("patterns", words[1], m_min, m_max)
    return mag, tuple(sorted(map(planes.index, names)))


def _entries(given: Properties, name: str) -> list[str]:
    entries = [entry.strip() for entry in plain_number(given.text(name)).split(";")]
    if not any(entries):
        raise given.error(name, "is missing; planes and patterns go together")
    return [entry for entry in entries if entry]
