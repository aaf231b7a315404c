"""Time zones, as headings, titles and cells state them."""

import math
import re
from collections.abc import Iterable

from taishin.files.cells import plain_number

JST_H, CHINA_H = 9.0, 8.0
# A word of its own, or joined to `time`: not the letters in "outcome" or "Ekström".
_WORD = r"(?:(?<![a-z])|(?<=time)|(?<=date)|(?<=hour))(?:{})(?=time|date|[^a-z]|$)"
_NAMED = {
    0.0: _WORD.format("utc|gmt|ut") + "|協定世界時|世界標準時|世界[時时]间?|[國国][際际][時时]间?",
    JST_H: _WORD.format("jst|kst") + "|日本時間|日本標準時|asia/tokyo|asia/seoul",
    CHINA_H: "bjt|北京[時时][间間]?|[台臺][灣湾北][時时][間间]|asia/taipei|asia/shanghai",
}
_NAME = "|".join(_NAMED.values())
_SHIFT = r"(?P<sign>[+-]) ?(?P<hours>\d\d?(?:\.\d+)?)(?::?(?P<minutes>\d\d))?h?"
_STATED = re.compile(rf"(?:{_NAME}|\((?=[+-]\d\d?(?::?[034][05])?h?\)))(?: ?{_SHIFT})?")
# These say only that the zone is not UTC. CST is that of China, or of Chicago.
_LOCAL = re.compile(
    r"local|(?<![a-z])(lt|cst)(?![a-z])|現地(時間|時刻)?|[当當]地(时间|時間)?|地方時"
    r"|(?<=time) ?\((?![ymdhs]+\)|sec|iso)[a-z ]{3,20}\)"  # Any other word: Time (WIB).
)
# A cell that can be nothing but a zone.
ZONE_CELL = rf"({_NAME})( ?[+-][\d:.]+)?|[+-]\d\d:(00|30|45)"


def zone_h(text: str) -> float | None:
    """The hours east of UTC that a text names, as in `JST`, `GMT+08` or `Time (UTC+9)`."""
    matches = list(_STATED.finditer(plain_number(text).lower()))
    for match in matches:
        if match["sign"]:
            hours = float(match["hours"]) + int(match["minutes"] or 0) / 60
            return math.copysign(hours, float(f"{match['sign']}1")) if hours <= 14 else math.nan
    named = {h for h, name in _NAMED.items() for match in matches if re.search(name, match[0])}
    return max(named, default=None)


def heading_zone_h(heading: str) -> float | None:
    """As `zone_h`, and NaN for a local time whose zone is not stated."""
    stated = zone_h(heading)
    return math.nan if stated is None and _LOCAL.search(heading.lower()) else stated


def without_zone(heading: str) -> str:
    """A heading without the words for its zone."""
    return _LOCAL.sub("", _STATED.sub("", plain_number(heading).lower()))


def cell_zone_h(cell: str) -> float:
    """The zone in a column of zones, where `9` and `+09:00` will do; NaN if it is none."""
    text = plain_number(cell).lower()
    if re.fullmatch(r"z|[+-]?\d\d?([.:]\d+|\d\d)?", text):
        text = "utc" if text == "z" else f"utc{'+' * text[0].isdigit()}{text}"
    stated = zone_h(text) if re.fullmatch(ZONE_CELL, text) else None
    return math.nan if stated is None else stated


def language_zone_h(time_headings: str, headings: Iterable[str]) -> float:
    """The zone that goes without saying: Japan's in Japanese, China's and Taiwan's in Chinese."""
    if not re.search("[\u3040-\u9fff]", time_headings):
        return 0.0
    return CHINA_H if re.search("[經经纬發发时间级]", "".join(headings)) else JST_H
