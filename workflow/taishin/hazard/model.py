"""Sources with their ground-motion models: all that decides the hazard at a site."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from taishin.core.arrays import Floats
from taishin.core.errors import InputError
from taishin.groundmotion.arcs import arc_of
from taishin.groundmotion.model import REFERENCE_DAMPING, GroundMotionModel, Scenario
from taishin.groundmotion.names import Tectonic
from taishin.groundmotion.registry import ground_motion_model
from taishin.hazard.areas import spread_exposures
from taishin.hazard.exposure import Exposure, Outlook
from taishin.hazard.faults import sliding_exposures
from taishin.hazard.sites import Sites
from taishin.hazard.surfaces import floating_exposures, listed_exposures
from taishin.seismicity.discrete import some_exceed
from taishin.seismicity.grids import gather_points
from taishin.seismicity.layouts import Floating, Joined, Layout, Listed, Sliding, Spread
from taishin.seismicity.sources import Source

_FEW_SITES = 12


@dataclass(frozen=True)
class Branch:
    """One ground-motion model of a source, with its weight."""

    model: GroundMotionModel
    weight: float


@dataclass(frozen=True)
class HazardModel:
    """`weights` are by tectonic type and model name; a source's own replace them.

    Scatter is cut at `truncation_sigma` in both tails. A rupture counts within
    `max_distance_km`, as its source's `cutoff` measures it. Renewal sources need the decimal year
    `start_yr`. `build` makes a ground-motion model from its name and tectonic type.
    """

    sources: Sequence[Source]
    weights: Mapping[str, Mapping[str, float]]
    truncation_sigma: float | None = 3.0
    max_distance_km: float = 300.0
    start_yr: float | None = None
    build: Callable[[str, Tectonic], GroundMotionModel] = ground_motion_model

    def __post_init__(self) -> None:
        built: set[tuple[str, Tectonic]] = set()
        for source in self.sources:
            key = f"source {source.id}"
            if not source.magnitudes.is_known:
                raise InputError("its rate or b-value is still to be fitted", key=key)
            if source.renewal and self.start_yr is None:
                raise InputError("a renewal source needs start_yr", key=key)
            if not self._weights(source):
                raise InputError(f"no model has a weight for {source.tectonic} sources", key=key)
            for name in self._weights(source):
                if (name, source.tectonic) not in built:
                    built.add((name, source.tectonic))
                    try:
                        self.build(name, source.tectonic)
                    except InputError as error:
                        raise InputError(error.cause, file=error.file, key=key) from error

    @cached_property
    def gathered(self) -> Sequence[Source]:
        """The sources that are computed: many like points are one."""
        return gather_points(self.sources)

    @cached_property
    def models(self) -> dict[tuple[str, Tectonic], GroundMotionModel]:
        """The models in use, by name and tectonic type. Mixed ones give the geometric mean."""
        used = [(name, s.tectonic) for s in self.sources for name in self._weights(s)]
        built = {key: self.build(*key) for key in dict.fromkeys(used)}
        shared = {name for s in self.sources if not s.models for name in self._weights(s)}
        named = {name for s in self.sources if s.models for name in self._weights(s)}
        for key, model in built.items():
            # A model that serves all the sources that name none is alone in its region.
            if (shared | named if key[0] in named else shared) != {key[0]}:
                built[key] = model.as_geometric_mean()
        return built

    def branches(self, source: Source) -> list[Branch]:
        """The source's models, with weights that add up to 1."""
        weights, arc = self._weights(source), None
        if source.plate:
            arc = arc_of(source.plate, *source.outline.centroid.coords[0][:2])
        return [
            Branch(self.models[name, source.tectonic].in_arc(arc), weight / sum(weights.values()))
            for name, weight in weights.items()
        ]

    def refusal(self, period_s: float, damping: float = REFERENCE_DAMPING) -> str:
        """Why a model in use cannot serve this oscillator; empty if they all can."""
        causes = (model.refusal(period_s, damping) for model in self.models.values())
        return next(filter(None, causes), "")

    @cached_property
    def refinement(self) -> int:
        """How much finer distances and levels must be, where little scatter smooths the curves."""
        if self.truncation_sigma is not None and self.truncation_sigma < 1:
            return 12
        probe = Scenario.point(6.0, 30.0, 10.0)
        rough = [m for m in self.models.values() if not m.lognormal]
        return 2 if any(m.ln_median_sigma(probe, 1.0)[1] < 0.4 for m in rough) else 1

    def exposures(self, source: Source, magnitudes: Floats, sites: Sites) -> dict[str, Exposure]:
        """For each measure of distance that the source's models use; none if it is out of reach."""
        if len(sites) > _FEW_SITES:
            return self._exposures(source, magnitudes, sites)
        # For few sites a row for each is smaller than the tables, and worth keeping for next time.
        place, key = sites.lon.tobytes() + sites.lat.tobytes(), (id(source), magnitudes.tobytes())
        if place not in self._kept:
            self._kept.clear()
        # Held by name, since another thread may clear the store at any moment.
        kept = self._kept.setdefault(place, {})
        if key not in kept:
            found = self._exposures(source, magnitudes, sites)
            kept[key] = source, {name: one.by_site() for name, one in found.items()}
        return kept[key][1]

    @cached_property
    def _kept(self) -> dict[bytes, dict[tuple[int, bytes], tuple[Source, dict[str, Exposure]]]]:
        return {}

    def _exposures(self, source: Source, magnitudes: Floats, sites: Sites) -> dict[str, Exposure]:
        metrics = sorted({branch.model.distance for branch in self.branches(source)})
        reach_km = source.cutoff.reach_km(magnitudes, self.max_distance_km)
        cut = "rrup_km" if source.cutoff.to_rupture else "rjb_km"
        outlook = Outlook(magnitudes, reach_km, cut, sites.lon, sites.lat, metrics, self.refinement)
        try:
            parts = list(_parts(source.layout(magnitudes), outlook))
        except InputError as error:
            raise InputError(error.cause, key=f"source {source.id}") from error
        if not any(exposure.weights.nnz for part in parts for exposure in part.values()):
            return {}
        return {metric: Exposure.joined([part[metric] for part in parts]) for metric in metrics}

    def window_rates(self, source: Source, rates: Floats, window_yr: float) -> Floats:
        """−ln(1 − P)/t, from rates that take the source's earthquakes to be Poisson.

        P is the probability that any earthquake of a renewal source in the window exceeds a level.
        """
        if source.renewal is None or self.start_yr is None or not source.magnitudes.rate:
            return rates
        chance = np.minimum(rates / source.magnitudes.rate, 1)
        counts = source.renewal.count_probabilities(self.start_yr, window_yr)
        some = some_exceed(counts, chance)
        none = np.maximum(np.polyval(counts[::-1], 1 - chance), np.finfo(float).tiny)
        return -np.where(some < 0.5, np.log1p(-np.minimum(some, 0.5)), np.log(none)) / window_yr

    def _weights(self, source: Source) -> dict[str, float]:
        weights = dict(source.models) or self.weights.get(source.tectonic, {})
        return {name: weight for name, weight in weights.items() if weight > 0}


def _parts(layout: Layout, outlook: Outlook) -> Iterator[dict[str, Exposure]]:
    """Parts that add up. Only here does the hazard tell one layout from another."""
    match layout:
        case _ if outlook.farthest_km <= 0:
            return
        case Spread():
            yield from spread_exposures(layout, outlook)
        case Sliding():
            yield from sliding_exposures(layout, outlook)
        case Floating():
            yield from floating_exposures(layout, outlook)
        case Listed():
            yield from listed_exposures(layout, outlook)
        case Joined():
            for run, part in layout.parts:
                own = replace(
                    outlook, magnitudes=outlook.magnitudes[run], reach_km=outlook.reach_km[run]
                )
                for found in _parts(part, own):
                    yield {name: exposure.from_bin(run.start) for name, exposure in found.items()}
