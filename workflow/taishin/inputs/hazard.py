"""What the hazard jobs share: the model that a study describes."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from taishin.core.arrays import Floats
from taishin.core.errors import InputError
from taishin.core.notes import Note, Text
from taishin.hazard.japan import WEIGHTS_ABROAD, is_japanese
from taishin.hazard.model import HazardModel
from taishin.hazard.sites import Sites
from taishin.inputs.kept import kept_sources
from taishin.inputs.motion_models import build_model
from taishin.inputs.sources import study_sources
from taishin.inputs.start_date import start_date
from taishin.pipeline.job import Job
from taishin.seismicity.density import Density
from taishin.seismicity.grids import gather_points
from taishin.seismicity.notes import site_notes
from taishin.seismicity.occurrence import decimal_year
from taishin.seismicity.sources import AreaSource, Source
from taishin.study.hazard import PERIODS_S, DesignLevels, ModelWeights, TargetSettings
from taishin.study.schema import Study
from taishin.tables.seismicity import DENSITY, RECURRENCE

_TARGET_PERIODS_S = (0.0, 0.2, 1.0)
_NOT_FOR_DESIGN = Text(
    "Do not use these figures for design: they rest on hazard that leaves out much of the scatter "
    "of ground motion, so failure probabilities can be far too low and factors unsafe. Use "
    "tatsumi1985_scatter in place of tatsumi1985, and a truncation_sigma of 2 or more.",
    "これらの値を設計に用いてはならない。地震動のばらつきの多くを除いたハザードによるため、"
    "破壊確率は過小、係数は危険側となりうる。"
    "tatsumi1985 の代わりに tatsumi1985_scatter を用い、"
    "truncation_sigma は 2 以上とすること。",
)


def study_model(job: Job) -> HazardModel:
    """The study's hazard model. The rule needs `HAZARD_INPUTS`, `_KEYS` and `_FILES`."""
    cells = dict(iter(job.read(DENSITY).groupby("source", observed=True)))
    sources = [_smoothed(source, cells.get(source.id)) for source in rated_sources(job)]
    return hazard_model(job.study, sources)


def hazard_model(study: Study, sources: Sequence[Source]) -> HazardModel:
    """These sources with the study's ground-motion models and cuts."""
    sources = [_with_weights(source, study.hazard.models) for source in sources]
    try:
        return HazardModel(
            sources,
            dict(study.hazard.models),
            study.hazard.truncation_sigma,
            study.hazard.max_distance_km,
            decimal_year(start_date(study.seismicity)),
            partial(build_model, study),
        )
    except InputError as error:
        raise InputError(error.cause, file=error.file or study.sources, key=error.key) from error


def source_notes(job: Job, model: HazardModel, sites: Sites) -> list[Note]:
    """The doubts about the source model, which hold for every figure computed from it."""
    kinds = ("warning", "caution", "unconfirmed")
    doubts = [note for note in job.notes(RECURRENCE) if note.kind in kinds]
    return [*site_notes(model.sources, sites.names, sites.lon, sites.lat), *doubts]


def design_levels(span: DesignLevels, thinning: int = 1) -> Floats:
    """The levels of the curves that reliability integrates, or every so many of them."""
    count = math.ceil(span.per_decade / thinning * math.log10(span.high_g / span.low_g)) + 1
    return np.geomspace(span.low_g, span.high_g, count)


def unfit_for_design(model: HazardModel) -> list[Note]:
    """The warning for a hazard without enough scatter."""
    narrow = model.truncation_sigma is not None and model.truncation_sigma < 2
    unfit = narrow or any(name == "tatsumi1985" for name, _ in model.models)
    return [Note("warning", "not_for_design", _NOT_FOR_DESIGN)] if unfit else []


def chosen_sites(sites: Sites, names: Sequence[str] | None, most: int, key: str) -> list[int]:
    """The places of the sites that the study names under `key`, or else of the first few."""
    if names is None:
        return list(range(min(len(sites), most)))
    places = {name: place for place, name in enumerate(sites.names)}
    for name in names:
        if name not in places:
            raise InputError(f"{name!r} is not in the site file", key=key)
    return sorted({places[name] for name in names})


def check_periods(model: HazardModel, periods_s: Sequence[float], key: str) -> None:
    """Refuse a period that a model does not cover, naming the key that asks for it."""
    for period_s in periods_s:
        if cause := model.refusal(period_s):
            raise InputError(cause, key=key)


def study_periods(job: Job, model: HazardModel) -> tuple[list[float], list[Note]]:
    """`hazard.periods_s`. Only the default list gives way to what the models cover."""
    asked = job.study.hazard.periods_s
    periods = [p for p in asked if asked != PERIODS_S or not model.refusal(p)] or list(asked)
    check_periods(model, periods, "hazard.periods_s")
    for damping in job.study.hazard.damping:
        if cause := model.refusal(periods[-1], damping):
            raise InputError(cause, key="hazard.damping")
    if len(periods) == len(asked):
        return periods, []
    missing = ", ".join(f"{period:g}" for period in asked if period not in periods)
    text = Text(
        f"The default periods of {missing} s are left out, since a model does not cover them.",
        f"既定の周期のうち {missing} 秒は、距離減衰式の適用範囲外のため計算していない。",
    )
    return periods, [Note("warning", "periods_left_out", text)]


def target_oscillators(
    job: Job, model: HazardModel, targets: TargetSettings, key: str
) -> tuple[list[float], float]:
    """The periods and the damping ratio of a map or a disaggregation."""
    periods = study_periods(job, model)[0]
    nearest = {min(periods, key=lambda p: abs(p - usual)) for usual in _TARGET_PERIODS_S}
    chosen = list(targets.periods_s or sorted(nearest))
    check_periods(model, chosen, f"{key}.periods_s")
    return chosen, min(job.study.hazard.damping, key=lambda ratio: abs(ratio - 0.05))


def rated_sources(job: Job) -> tuple[Source, ...]:
    """The study's sources with nothing left to fit, and with many like points as one."""
    rows = job.read(RECURRENCE).set_index("source")
    return tuple(
        source if source.magnitudes.is_known else _rated(source, rows.loc[source.id])
        for source in kept_sources() or gather_points(study_sources(job.study))
    )


def _with_weights(source: Source, weights: ModelWeights) -> Source:
    """The default weights hold Japan's convention, which no source elsewhere gets unasked."""
    kind = source.tectonic
    if source.models or dict(weights)[kind] != dict(ModelWeights())[kind] or is_japanese(source):
        return source
    return replace(source, models=tuple(WEIGHTS_ABROAD[kind].items()))


def _smoothed(source: Source, cells: pd.DataFrame | None) -> Source:
    if cells is None or not (isinstance(source, AreaSource) and source.smoothing):
        return source
    own = cells.drop(columns="source")
    return replace(source, density=Density(**{str(c): own[c].to_numpy(float) for c in own}))


def _rated(source: Source, row: pd.Series) -> Source:
    magnitudes = replace(source.magnitudes, rate=float(row["rate"]), rate_sd=float(row["rate_sd"]))
    if magnitudes.has_b:
        magnitudes = replace(
            magnitudes,
            b=float(row["b"]),
            b_sd=float(row["b_sd"]),
            rate_b_correlation=float(row["rate_b_correlation"]),
        )
    return replace(source, magnitudes=magnitudes)
