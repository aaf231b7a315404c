"""Curves by source and by model, fractiles and disaggregation, at the detail sites."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from taishin.core.notes import Note, Text
from taishin.hazard.curves import Axes
from taishin.hazard.disaggregation import Contributions, disaggregate
from taishin.hazard.model import HazardModel
from taishin.hazard.notes import model_notes
from taishin.hazard.reliance import reliance_notes
from taishin.hazard.sites import Sites, read_sites
from taishin.hazard.spectra import equal_probability_spectra
from taishin.hazard.uncertainty import Recall, break_down
from taishin.inputs.hazard import chosen_sites, study_model, study_periods, target_oscillators
from taishin.inputs.kept import kept_tables
from taishin.pipeline.job import Job
from taishin.seismicity.notes import coverage_notes
from taishin.tables.definition import Table
from taishin.tables.frames import long_form, spectrum_frame
from taishin.tables.hazard import (
    CONTROLLING,
    DISAGGREGATION,
    FRACTILES,
    MODEL_CURVES,
    SOURCE_CURVES,
)
from taishin.tables.seismicity import RECURRENCE

_SAMPLED_VALUES_AT_ONCE = 10_000_000
_MOST_SITES_AT_ONCE = 12

_SOME_SITES = Text(
    "Curves by source and by model, fractiles and disaggregation cover only the detail sites. "
    "Name others under hazard.detail.sites.",
    "震源別・距離減衰式別の曲線、フラクタイル、再分解は詳細地点についてのみ計算している。"
    "他の地点は hazard.detail.sites で指定できる。",
)
_SAMPLING = Text(
    "Each alternative takes one ground-motion model for all like sources, and draws each source's "
    "rate, b-value and maximum magnitude independently of the others. Source geometry is fixed, "
    "unless a logic tree varies it; each alternative takes one path through such a tree. "
    "The mean of the alternatives can exceed the main curve, which uses best estimates.",
    "各標本では同種の震源に共通の距離減衰式を1つ選び、発生頻度・b 値・最大マグニチュードは"
    "震源ごとに独立に抽出している。震源の形状は固定である（ロジックツリーがある場合は、"
    "標本ごとに1つの経路を選び、形状もそれに従う）。"
    "標本の平均は、最良推定値による主曲線を上回ることがある。",
)


def run(job: Job) -> None:
    """A few sites at a time, so that the sampled alternatives fit in memory."""
    settings, model, everywhere = job.study.hazard, study_model(job), read_sites(job.study.sites)
    detail = settings.detail
    chosen = chosen_sites(everywhere, detail.sites, detail.max_sites, "hazard.detail.sites")
    axes = Axes(study_periods(job, model)[0], settings.damping, np.array(settings.levels_g))
    values = settings.fractiles.samples * np.prod(axes.shape)
    size = int(np.clip(_SAMPLED_VALUES_AT_ONCE // values, 1, _MOST_SITES_AT_ONCE))
    tables = (SOURCE_CURVES, MODEL_CURVES, FRACTILES, DISAGGREGATION, CONTROLLING)
    frames: dict[Table, list[pd.DataFrame]] = {table: [] for table in tables}
    with kept_tables(job) as recall:
        for start in range(0, len(chosen), size):
            sites = everywhere[chosen[start : start + size]]
            curves = _curves(job, model, sites, axes, recall)
            for table, frame in (*curves, *_causes(job, model, sites)):
                frames[table].append(frame)
    notes = model_notes(model, settings.damping)
    shown = everywhere[chosen]
    notes += coverage_notes(model.sources, shown.names, shown.lon, shown.lat)
    if len(chosen) < len(everywhere):
        notes.append(Note("method", "detail_sites", _SOME_SITES))
    whole = {
        table: pd.concat(parts) if parts else pd.DataFrame(columns=table.names)
        for table, parts in frames.items()
    }
    found = whole[DISAGGREGATION], whole[CONTROLLING], job.read(RECURRENCE)
    own = {
        FRACTILES: [Note("assumed", "fractile_sampling", _SAMPLING)],
        DISAGGREGATION: reliance_notes(*found, model.sources, len(chosen) == len(everywhere)),
    }
    for table, frame in whole.items():
        job.write(table, frame, notes + own.get(table, []))


def _curves(
    job: Job, model: HazardModel, sites: Sites, axes: Axes, recall: Recall
) -> Iterator[tuple[Table, pd.DataFrame]]:
    settings = job.study.hazard.fractiles
    window_yr = job.study.seismicity.window_yr
    parts = break_down(
        model, sites, axes, window_yr, settings.samples, job.study.seed, recall=recall
    )
    inner = {"period_s": axes.periods_s, "damping": axes.damping, "sa_g": axes.levels_g}

    def frame(name: str, labels: list[str] | list[float], **values: object) -> pd.DataFrame:
        by_site = {key: np.moveaxis(np.array(value), 0, 1) for key, value in values.items()}
        rows = long_form({"site": sites.names, name: labels, **inner}, **by_site)
        return rows.dropna(subset="annual_rate")

    if not parts.by_source:
        return
    for table, name, curves in (
        (SOURCE_CURVES, "source", parts.by_source),
        (MODEL_CURVES, "model", parts.by_model),
    ):
        yield table, frame(name, list(curves), annual_rate=list(curves.values()))
    rates, errors = (
        [mean, *fractiles]
        for mean, fractiles in zip(parts.mean(), parts.fractiles(settings.fractions), strict=True)
    )
    rows = frame(
        "fractile", [np.nan, *settings.fractions], annual_rate=rates, annual_rate_se=errors
    )
    yield FRACTILES, rows.assign(statistic=np.where(rows["fractile"].isna(), "mean", "fractile"))


def _causes(job: Job, model: HazardModel, sites: Sites) -> Iterator[tuple[Table, pd.DataFrame]]:
    settings = job.study.hazard.disaggregation
    periods_s, damping = target_oscillators(job, model, settings, "hazard.disaggregation")
    axes = {
        "site": sites.names,
        "period_s": periods_s,
        "damping": [damping],
        "lifetime_yr": [settings.lifetime_yr],
        "non_exceedance": settings.non_exceedance,
    }
    spectra = equal_probability_spectra(
        model, sites, periods_s, [settings.lifetime_yr], settings.non_exceedance, [damping], True
    )
    targets, levels_g = spectrum_frame(axes, spectra), spectra.sa_g[:, :, 0, 0]
    found = disaggregate(model, sites, periods_s, levels_g, damping, settings.lifetime_yr)
    ids, summaries = np.array([source.id for source in model.gathered]), {}
    for place, causes in found.items():
        row = int(np.ravel_multi_index(place, levels_g.shape))
        summaries[row] = _summary(causes, ids)
        centres, shares = causes.binned(
            settings.magnitude_bin, settings.distance_bin_km, settings.epsilon_bin
        )
        bins = pd.DataFrame(centres[:, 1:], columns=["mag", "distance_km", "epsilon"])
        target = targets.drop(columns="status").loc[row].to_dict()
        yield (
            DISAGGREGATION,
            bins.assign(source=ids[centres[:, 0].astype(int)], share=shares, **target),
        )
    joined = targets.join(pd.DataFrame.from_dict(summaries, orient="index"))
    yield CONTROLLING, joined.reindex(columns=CONTROLLING.names)


def _summary(causes: Contributions, ids: NDArray[np.str_]) -> dict[str, float | str]:
    by_source = np.bincount(causes.source, causes.rate)
    return {
        "mean_mag": causes.mean(causes.mag),
        "mean_distance_km": causes.mean(causes.distance_km),
        "mean_epsilon": causes.mean(causes.epsilon),
        "source": str(ids[by_source.argmax()]),
        "source_share": float(by_source.max() / by_source.sum()),
        "extrapolated_share": causes.mean(causes.extrapolated),
    }
