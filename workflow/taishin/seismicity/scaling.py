"""The size of a rupture from its magnitude."""

from dataclasses import dataclass

import numpy as np

from taishin.core.arrays import Floats

# log10 of the area in km² = intercept + slope × M, for strike-slip, reverse and normal faulting.
RELATIONS: dict[str, tuple[tuple[float, float], ...]] = {
    "wells_coppersmith1994": ((-3.42, 0.90), (-3.99, 0.98), (-2.87, 0.82)),
    "strasser2010_interface": ((-3.476, 0.952),) * 3,
    "strasser2010_slab": ((-3.225, 0.890),) * 3,
    "leonard2014": ((-3.99, 1.0), (-4.0, 1.0), (-4.0, 1.0)),
    "leonard2014_stable": ((-4.18, 1.0), (-4.19, 1.0), (-4.19, 1.0)),
    "allen_hayes2017_linear": ((-3.63, 0.96),) * 3,
    "allen_hayes2017_bilinear": ((-5.62, 1.22),) * 3,
    "peer": ((-4.0, 1.0),) * 3,
}
# Above a magnitude, another intercept and slope.
_BENDS = {"allen_hayes2017_bilinear": (8.63, 2.23, 0.31)}
DEFAULT_RELATION = {
    "crustal": "wells_coppersmith1994",
    "interface": "strasser2010_interface",
    "slab": "strasser2010_slab",
}


@dataclass(frozen=True)
class Scaling:
    """A relation of `RELATIONS`, and the ratio of a rupture's length to its width.

    `area_factor` multiplies the area. `aspect_ratios` has magnitudes and ratios, between which the
    ratio is linear, in place of a single one.
    """

    relation: str = "wells_coppersmith1994"
    aspect_ratio: float = 2.0
    area_factor: float = 1.0
    aspect_ratios: tuple[tuple[float, float], ...] = ()

    def area_km2(self, magnitude: Floats | float, rake_deg: float) -> Floats:
        """The median area. Rakes within 45° of horizontal are strike-slip."""
        style = 0 if not 45 < abs(rake_deg) < 135 else 1 if rake_deg > 0 else 2
        intercept, slope = RELATIONS[self.relation][style]
        mag = np.asarray(magnitude, dtype=np.float64)
        log_area = intercept + slope * mag
        if bend := _BENDS.get(self.relation):
            log_area = np.where(mag > bend[0], bend[1] + bend[2] * mag, log_area)
        return self.area_factor * 10**log_area

    def dimensions_km(
        self, magnitude: Floats | float, rake_deg: float, max_width_km: float
    ) -> tuple[Floats, Floats]:
        """Length and width. Once the width reaches its limit, only the length grows."""
        area = self.area_km2(magnitude, rake_deg)
        ratio: Floats | float = self.aspect_ratio
        if self.aspect_ratios:
            ratio = np.interp(magnitude, *np.transpose(self.aspect_ratios))
        width = np.minimum(np.sqrt(area / ratio), max_width_km)
        return area / width, width
