"""A rectangular bridge by the manual's equations, with a fibre analysis of its own."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from scipy import optimize, stats
from scipy.special import ndtri

from tests.workflow.inputs import STUDY
from tests.workflow.pier import ERROR_MEDIAN, ERROR_SIGMA, Demand
from tests.workflow.shaking import curve

PERIODS_S = STUDY["bridges"]["periods_s"]
EDGES_G = np.geomspace(0.002, 20, 400)
LEVELS_G = np.sqrt(EDGES_G[1:] * EDGES_G[:-1])
# Ground class, and the regional factors of Type I and II, under the loads of 2012.
PLACES = {
    "Hill": ("I", 1.1, 1.1),
    "Bay": ("III", 0.9, 0.9),
    "Cape": ("II", 1.2, 0.85),
    "Plain": ("III", 0.4, 0.4),
}
SPECTRA = {
    "I": ((2.58, 1.4, 0.996), (4.46, 2.0, 1.24)),
    "II": ((2.15, 1.3, 1.21), (3.22, 1.75, 2.23)),
    "III": ((1.72, 1.2, 1.5), (2.38, 1.5, 2.57)),
}


def code_khc(site, motion, period_s):
    rising, plateau, falling = SPECTRA[PLACES[site][0]][motion]
    power = (1 + motion) / 3
    standard = min(rising * period_s**power, plateau, falling / period_s ** (2 * power))
    return max(PLACES[site][1 + motion] * standard, (0.45, 0.6)[motion])


@cache
def counts(site, period_s, years):
    """How often shaking of each level is expected."""
    return -years * np.diff(curve(site, period_s, EDGES_G, years))


@dataclass(frozen=True)
class Bridge:
    """`layers` are (distance from the compressed face in mm, steel in mm²)."""

    height_m: float
    deck_kn: float
    width_mm: float
    depth_mm: float
    layers: tuple
    hoop_ratio: float
    shear_steel_mm2_mm: float
    shear_depth_mm: float
    concrete_mpa: float
    bearing_kn_m: float = np.inf
    sway_kn_m: float = np.inf
    rocking_knm_rad: float = np.inf

    @classmethod
    def designed(cls, name, depth_mm, steel_ratio, hoop_ratio):
        """The family's layout: two rows at 150 and 250 mm, bars within 125 mm, ties within 1 m."""
        plan = {k: v for k, v in STUDY["bridges"]["portfolio"][name].items() if k != "shape"}
        across, core = plan["width_mm"] - 300, depth_mm - 300
        row, side = np.ceil(across / 125) + 1, int(np.ceil(core / 125)) - 1
        bar = steel_ratio * plan["width_mm"] * depth_mm / (4 * row + 2 * side)
        layers = [(y, row * bar) for y in (150, 250, depth_mm - 250, depth_mm - 150)]
        layers += [(y, 2 * bar) for y in np.linspace(150, depth_mm - 150, side + 2)[1:-1]]
        cells = np.ceil(np.array([across, core]) / 1000)
        hoop_mm2_mm = hoop_ratio * max(np.array([across, core]) / cells) / 4
        hoops = (hoop_ratio, (cells[0] + 1) * hoop_mm2_mm, depth_mm - 200)
        made = cls(
            **plan, **dict(zip(cls._SECTION, (depth_mm, tuple(layers), *hoops, 30), strict=True))
        )
        ties_mm2 = hoop_mm2_mm * ((cells[0] + 1) * core + (cells[1] + 1) * across)
        steel_t = 7.85e-6 * (sum(area for _, area in layers) + ties_mm2) * made.height_m
        return made, steel_t

    _SECTION = (
        *("depth_mm", "layers", "hoop_ratio"),
        *("shear_steel_mm2_mm", "shear_depth_mm", "concrete_mpa"),
    )

    @property
    def concrete_m3(self):
        return self.width_mm * self.depth_mm / 1e6 * self.height_m

    @property
    def weight_kn(self):
        return self.deck_kn + 0.5 * 24 * self.concrete_m3

    def pier(self, motion, concrete=1, steel=1, area=1, modulus=1, force=1):
        """Py in kN, and δy and δu in m, with factors on the properties."""
        fc, fy, es = self.concrete_mpa * concrete, 390 * steel, 2e5 * modulus
        ec = np.interp(fc, [24, 27, 30, 40, 50], [25e3, 26.5e3, 28e3, 31e3, 33e3])
        held = self.hoop_ratio * area * fy
        peak, at_peak, softening = fc + 0.76 * held, 0.002 + 0.0132 * held / fc, 11.2 * fc**2 / held
        n, (y, steel_mm2) = ec * at_peak / (ec * at_peak - peak), np.transpose(self.layers)
        axial_n = 1000 * force * (self.deck_kn + 24 * self.concrete_m3)

        def state(pivot, strain, inset):
            def forces(axis):
                curvature = strain / (axis - pivot)
                fibres = inset + (axis - inset) * (np.arange(100) + 0.5) / 100
                e = curvature * (axis - fibres)
                rising = ec * e * (1 - (e / at_peak) ** (n - 1) / n)
                stress = np.where(e < at_peak, rising, peak - softening * (e - at_peak))
                parts = stress * (self.width_mm - 2 * inset) * (axis - inset) / 100
                bars = area * steel_mm2 * np.clip(es * curvature * (axis - y), -fy, fy)
                moment = parts @ (self.depth_mm / 2 - fibres) + bars @ (self.depth_mm / 2 - y)
                return parts.sum() + bars.sum() - axial_n, moment, curvature

            return forces(optimize.brentq(lambda a: forces(a)[0], inset + 1, 0.5 * y.max()))[1:]

        my, first = state(y.max(), -fy / es, 0)
        mu, last = state(y.min(), at_peak + 0.2 * motion * peak / softening, y.min())
        h, yielding = 1000 * self.height_m, first * mu / my
        hinge = np.clip(0.18 * h - 0.12 * self.depth_mm, 0.15 * self.depth_mm, 0.6 * self.depth_mm)
        dy = yielding * h**2 / 3
        return np.array([mu / h, dy, dy + (last - yielding) * hinge * (h - hinge / 2)]) / 1000

    @cached_property
    def nominal(self):
        return self.pier(0), self.pier(1)

    def sway_m(self, column_share):
        strength_kn, dy, _ = self.nominal[0]
        footing = 1 / self.sway_kn_m + self.height_m**2 / self.rocking_knm_rad
        on_pier = self.deck_kn + column_share * 24 * self.concrete_m3
        return self.deck_kn / self.bearing_kn_m + on_pier * (dy / strength_kn + footing)

    @property
    def period_s(self):
        return 2.01 * np.sqrt(self.sway_m(0.8))

    def ratios(self, site, khc, safety_factors, reduction):
        """[motion, check] of strength, least strength, residual displacement and shear."""
        found, d = [], self.shear_depth_mm
        tension = sum(area for y, area in self.layers if y > self.depth_mm / 2 + 1e-6)
        concrete = np.interp(self.concrete_mpa, [27, 30], [0.36, 0.37]) * self.width_mm * d
        concrete *= np.interp(d, [1000, 3000, 5000], [1, 0.7, 0.6])
        percent = 100 * tension / self.width_mm / d
        concrete *= np.interp(percent, [0.2, 0.3, 0.5, 1], [0.9, 1, 1.2, 1.5])
        for motion, (strength_kn, dy, du) in enumerate(self.nominal):
            load = self.weight_kn / strength_kn
            system_m, q = self.sway_m(0.5) / load, khc(motion, self.period_s) * load
            allowable = 1 + (du - dy) / (safety_factors[motion] * system_m)
            shear_n = (0.6, 0.8)[motion] * concrete + self.shear_steel_mm2_mm * 345 * d / 1.15
            residual = 0.5 * max(q**2 - 1, 0) / 2 * system_m / (0.012 * self.height_m)
            least = 0.36 * PLACES[site][1 + motion] * load
            shear = 1000 * strength_kn / shear_n
            found.append([q / reduction(self.period_s, allowable), least, residual, shear])
        return np.array(found)

    @cache  # noqa: B019
    def samples(self, motion):
        """Py, δy and δu of random piers. The dimensions' 1 % is left out."""
        scores = ndtri(stats.qmc.Sobol(5, seed=1).random(32))
        factors = np.array([1.3, 1.1, 0.97, 0.97, 1.05]) * (
            1 + [0.08, 0.05, 0.01, 0.01, 0.05] * scores
        )
        return np.transpose([self.pier(motion, *each) for each in factors])

    def beta(self, table, site, years=100, motion=0):
        sigma = (ERROR_SIGMA, np.sqrt(np.log(1 + (0.15 / 0.9) ** 2)))[motion]
        median = (ERROR_MEDIAN, 0.9 * np.exp(-(sigma**2) / 2))[motion]
        period_s, nominal = 2 * np.pi * np.sqrt(self.sway_m(0.5) / 9.80665), self.nominal[motion]
        share = nominal[1] / (self.sway_m(0.5) * nominal[0] / self.weight_kn)
        strength_kn, dy, du = self.samples(motion)
        scores = np.linspace(-8, 4, 49)
        own = (du / dy)[:, None] * median * np.exp(sigma * scores)
        capacity, weights = np.minimum(own, 1 + (own - 1) * share), stats.norm.pdf(scores)
        upper = np.searchsorted(PERIODS_S, period_s)
        betas, beside = [], PERIODS_S[upper - 1 : upper + 1]
        for each in beside:
            demand = Demand(table, each)(LEVELS_G * self.weight_kn / strength_kn[:, None])
            failing = (demand[:, :, None] > capacity[..., None]).mean(axis=0)
            chance = -np.expm1(-failing @ counts(site, each, years))
            betas.append(-ndtri(chance.mean(axis=0) @ weights / weights.sum()))
        return np.interp(np.log(period_s), np.log(beside), betas)
