"""Which of the three tectonic types a region's name stands for."""

import re
from functools import cache

from taishin.seismicity.sources import Tectonic

_WORDS: dict[Tectonic, str] = {
    "slab": r"slab|intraplate subduction|^deep ?seismicity",
    "interface": r"interface|sinter(?!m)",
    "crustal": r"crust|shallow|stable|craton|shield|volcanic|spreading|^(asc|ssc)$|(?<=\d)asc",
}


@cache
def tectonic_in(name: str) -> Tectonic | None:
    """The one type that the name of a region, or of a ground-motion model, speaks of."""
    found = [kind for kind, words in _WORDS.items() if re.search(words, name.lower())]
    if "subduction" in name.lower() or len(found) > 1:  # "Shallow" then tells only the depth.
        found = [kind for kind in found if kind != "crustal"]
    return found[0] if len(found) == 1 else None
