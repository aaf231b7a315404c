"""Moment magnitude from the other scales, by stated relations and only within their ranges."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from taishin.catalog.events import Texts
from taishin.core.arrays import Floats, Ints

_SYNONYMS = {"ms_20": "ms", "ms20": "ms", "msz": "ms", "mjma": "mj"}
_PREFERRED = ("mw", "mj", "ms", "mb", "ml")
# A reader's column that marks the events whose magnitude it had to choose among several.
CHOSEN = "mag_chosen"


@dataclass(frozen=True)
class Relation:
    """Mw = slope × magnitude + intercept, for one type from `min_mag` to `max_mag`."""

    mag_type: str
    slope: float
    intercept: float
    min_mag: float
    max_mag: float
    source: str = ""


@dataclass(frozen=True)
class Converted:
    """Each Mw, how it came about, and the index of the relation that gave it or -1.

    `basis` is `reported` or `converted`; or `no_type`, `no_relation` or `out_of_range`, and then
    `mw` is the magnitude unchanged.
    """

    mw: Floats
    basis: Texts
    relation: Ints


def scale_of(mag_type: str) -> str:
    """One name for the spellings of a scale: Mww and MWC are `mw`, but mB is not mb."""
    name = mag_type.lower()
    return "mB" if mag_type == "mB" else "mw" if name[:2] == "mw" else _SYNONYMS.get(name, name)


def preference(mag_type: str) -> int:
    """The place of a type among one event's magnitudes: mb saturates long before Ms and Mw."""
    # Mwp and Mw(mB) are quick estimates of Mw, and not from a moment tensor.
    scale = "" if re.match(r"(?i)mw[p(_]", mag_type) else scale_of(mag_type)
    return (*_PREFERRED, scale).index(scale)


def to_mw(mag: Floats, mag_type: Texts, relations: Sequence[Relation]) -> Converted:
    """Convert by the first relation that holds. One for Mwp, say, applies to that type alone."""
    mw, used = np.array(mag, float), np.full(len(mag), -1)
    basis = np.empty(len(mag), object)
    for name, rows in pd.Series(mw).groupby(np.asarray(mag_type, object)).indices.items():
        scale = scale_of(name)
        own = [
            (index, relation)
            for index, relation in enumerate(relations)
            if scale_of(relation.mag_type) == scale
            and (scale != "mw" or relation.mag_type.lower() == name.lower())
        ]
        other = "reported" if scale == "mw" else "no_relation" if name else "no_type"
        basis[rows] = "out_of_range" if own else other
        for index, relation in reversed(own):
            held = rows[(relation.min_mag <= mag[rows]) & (mag[rows] <= relation.max_mag)]
            # Rounding keeps a result that belongs on a bin's edge from falling just below it.
            mw[held] = np.round(relation.slope * mag[held] + relation.intercept, 10)
            basis[held], used[held] = "converted", index
    return Converted(mw, basis, used)
