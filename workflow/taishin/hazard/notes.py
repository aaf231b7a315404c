"""What a reader must know beside hazard figures."""

from collections.abc import Collection, Iterator
from itertools import compress

import numpy as np

from taishin.core.arrays import Bools, Floats, Ints
from taishin.core.notes import Note, Text, at_sites, listed
from taishin.groundmotion.model import GroundMotionModel, Scenario
from taishin.hazard.exposure import Exposure
from taishin.hazard.japan import WEIGHTS_ABROAD, is_japanese
from taishin.hazard.model import HazardModel
from taishin.hazard.sites import Sites

_NO_SOURCE = Text(
    "No source lies within the maximum distance of these sites, so their hazard is unknown and "
    "is left empty. Check their coordinates and the source model.",
    "これらの地点は最大距離の範囲内に震源がないため、ハザードは不明であり空欄としている。"
    "地点の座標と震源モデルを確認すること。",
)
_EXTRAPOLATED = Text(
    "Some ruptures lie outside a ground-motion model's valid range of magnitude, distance or "
    "depth, where it is extrapolated. The controlling earthquakes table gives their share at "
    "the detail sites.",
    "一部の地震は距離減衰式の適用範囲（マグニチュード・距離・深さ）の外にあり、式を外挿している。"
    "詳細地点での寄与率は「ハザードを支配する地震」の表に示す。",
)
_OFF_CURVE = Text(
    "Some probabilities lie outside the computed hazard curve. Those spectral values are left "
    "empty, and their status says on which side.",
    "一部の確率は計算したハザード曲線の範囲外にある。該当するスペクトル値は空欄とし、"
    "どちら側に外れたかを状態の列に示す。",
)
_NO_PLATE = Text(
    "Some interface or slab sources name no plate. They get no volcanic-front or Philippine Sea "
    "term, and parker2020 takes its global form. In Japan, give each its plate.",
    "plate の指定がないプレート境界・スラブ内の震源には、異常震域とフィリピン海プレートの補正を"
    "行わず、parker2020 は全世界の式を用いている。日本の震源には plate を指定すること。",
)
BLENDED_VS30 = Note(
    "method",
    "blended_vs30",
    Text(
        "With this many values of Vs30, nonlinear site terms are interpolated. Rates above 1e-5 a "
        "year are within about 2 %. Rarer ones can be 10 % off, or 3 % in the level.",
        "Vs30 の種類が多いため、非線形の地盤増幅項は補間している。年超過頻度 1e-5 以上では"
        "誤差は約 2 % 以内、それより低頻度では頻度で 10 %、地震動強さで 3 % 程度になりうる。",
    ),
)


def reach_notes(sites: Sites, reached: Bools) -> list[Note]:
    """The warning for sites that no source reaches."""
    return at_sites(Note("warning", "no_source", _NO_SOURCE), compress(sites.names, ~reached))


def off_curve_notes(sites: Sites, off_curve: Bools) -> list[Note]:
    """The warning for sites with a probability that their curve does not span."""
    return at_sites(Note("warning", "outside_curve", _OFF_CURVE), compress(sites.names, off_curve))


def extrapolated(motion: GroundMotionModel, scenario: Scenario) -> Bools:
    """Which scenarios lie outside the model's range in any way."""
    beyond = np.zeros(scenario.shape, dtype=bool)
    for outside in motion.outside(scenario).values():
        beyond |= outside
    return beyond


def range_notes(
    motion: GroundMotionModel, exposure: Exposure, bin_rates: Floats, sites: Sites, near: Ints
) -> list[Note]:
    """Where a source takes a model beyond its range: a shared caution, and the model's limits."""
    occurs = bin_rates[exposure.cells.bin] > 0
    chosen = exposure.touches(
        occurs & extrapolated(motion, exposure.cells.scenario(motion.distance, None))
    )
    limits = motion.limits()
    text = Text(
        f"{motion.name} is used beyond its range ({limits.en}).",
        f"{motion.name} を適用範囲（{limits.ja}）の外でも用いている。",
    )
    notes = at_sites(
        Note("caution", "model_extrapolated", _EXTRAPOLATED), compress(sites.names, chosen)
    )
    notes += at_sites(Note("assumed", "model_limits", text), compress(sites.names, chosen))
    if "vs30_mps" in motion.valid:
        beyond = motion.outside(Scenario(None, vs30_mps=sites.vs30_mps))["vs30_mps"]
        chosen = beyond & np.isin(np.arange(len(sites)), near)
        notes += at_sites(motion.range_note("vs30_mps"), compress(sites.names, chosen))
    return notes


def model_notes(model: HazardModel, dampings: Collection[float]) -> list[Note]:
    """The models' own notes, and how scatter and distance are cut."""
    notes = [note for motion in model.models.values() for note in motion.notes(dampings)]
    if any(
        not source.plate and source.tectonic != "crustal" and branch.model.reads_plate
        for source in model.gathered
        for branch in model.branches(source)
    ):
        notes.append(Note("assumed", "no_plate", _NO_PLATE))
    cut, reach = model.truncation_sigma, model.max_distance_km
    scatter = (
        Text("is not truncated", "打ち切らず")
        if cut is None
        else Text(f"is cut at ±{cut:g}σ and renormalised", f"±{cut:g}σ で打ち切って正規化し")
    )
    own = any(source.cutoff.by_magnitude for source in model.sources)
    text = Text(
        f"Ground-motion scatter {scatter.en}, and ruptures count out to {reach:g} km."
        + " Some regions have their own distances and magnitudes, in nrml.regions." * own,
        f"地震動のばらつきは{scatter.ja}、{reach:g} km 以内の地震を考慮している。"
        + "一部の地域は nrml.regions で指定した距離とマグニチュードの範囲による。" * own,
    )
    return [*notes, *_abroad_notes(model), Note("assumed", "hazard_cuts", text)]


def _abroad_notes(model: HazardModel) -> Iterator[Note]:
    """The study's settings show only Japan's weights, so those used instead must be stated."""
    for tectonic, weights in WEIGHTS_ABROAD.items():
        own = (s for s in model.gathered if s.tectonic == tectonic and dict(s.models) == weights)
        if abroad := [source.id for source in own if not is_japanese(source)]:
            names, used = listed(abroad), ", ".join(f"{k} {v:g}" for k, v in weights.items())
            text = Text(
                f"Outside Japan ({names.en}), hazard.models.{tectonic} gives way to {used}.",
                f"国外の震源（{names.ja}）には、hazard.models.{tectonic} に代えて {used} の"
                "重みを用いた。",
            )
            yield Note("assumed", "weights_abroad", text)
