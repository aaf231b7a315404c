"""Where Japan's code and the conventions of its national maps apply."""

import shapely

from taishin.core.arrays import Bools, Floats
from taishin.core.japan import JAPAN
from taishin.seismicity.sources import Source

# For sources outside Japan, in place of the default weights.
WEIGHTS_ABROAD = {
    "crustal": {"zhao2006": 0.4, "morikawa_fujiwara2013": 0.3, "boore2014": 0.3},
    "interface": {"zhao2006": 0.6, "morikawa_fujiwara2013": 0.4},
    "slab": {"zhao2006": 0.7, "morikawa_fujiwara2013": 0.3},
}


def in_japan(lon: Floats, lat: Floats) -> Bools:
    """Whether each position is in Japan or its near seas."""
    return shapely.contains_xy(JAPAN, lon, lat)


def is_japanese(source: Source) -> bool:
    """Whether a source names one of Japan's plates, or reaches into Japan or its near seas."""
    return bool(source.plate) or JAPAN.intersects(source.outline)
