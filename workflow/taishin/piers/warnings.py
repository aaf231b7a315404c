"""Warnings and cautions that follow from the piers' results, each for the rows that cause it."""

from collections.abc import Iterable, Iterator

import pandas as pd

from taishin.core.notes import Note, NoteKind, Text
from taishin.core.status import STATUS_TEXTS
from taishin.study.piers import ZoningSettings
from taishin.tables.calibration import OPTIMISED, OPTIMISED_SITES
from taishin.tables.definition import Table
from taishin.tables.row_notes import at_rows

_IMPRECISE = Text(
    "The standard error of a pier's failure probability is over 5 %. Raise piers.samples and "
    "piers.integral_samples.",
    "橋脚の破壊確率の標準誤差が 5 % を超える。piers.samples と piers.integral_samples を"
    "大きくすること。",
)
# Each note: its kind and code, the query that finds its rows, and its text. It applies to any
# table with the column that its query names first.
_OF_RESULTS: tuple[tuple[NoteKind, str, str, Text], ...] = (
    (
        "warning",
        "lower_tail",
        "gain_lognormal > 0.1",
        Text(
            "The lower tail of the normal model error costs some piers more than 0.1 of β. "
            "Compare with piers.model_error.distribution: lognormal.",
            "正規分布とした評価式の誤差の下側の裾により、"
            "β が 0.1 以上低下する橋脚がある。"
            "piers.model_error.distribution: lognormal と比較すること。",
        ),
    ),
    (
        "caution",
        "extreme_shaking",
        "sa_50_g > 5",
        Text(
            "Half of some piers' failures come from Sa above 5 g, so those results rest on the "
            "far tail of the ground-motion models.",
            "破壊の半数以上が 5 g を超える Sa による橋脚がある。"
            "その結果は地震動予測式の上側の裾に依存する。",
        ),
    ),
    (
        "warning",
        "curve_end",
        "curve_end_share > 0.05",
        Text(
            "The hazard curve ends too early: a pier's failure probability may be over 5 % higher.",
            "ハザード曲線の上端が低く、橋脚の破壊確率を 5 % 以上過小評価している可能性がある。",
        ),
    ),
    (
        "warning",
        "curve_start",
        "curve_start_share > 0.05",
        Text(
            "The hazard curve starts too late: weaker shaking also fails some piers.",
            "ハザード曲線の下端が高く、それより弱い地震動による橋脚の破壊が含まれていない。",
        ),
    ),
    (
        "warning",
        "table_end",
        "table_end_share > 0.05",
        Text(
            "The ductility table ends too early: over 5 % of a pier's failure probability comes "
            "from counting all beyond it as failure. Raise records.max_strength_ratio.",
            "塑性率表の範囲が狭く、範囲外を破壊とみなした分が橋脚の破壊確率の 5 % を超える。"
            "records.max_strength_ratio を大きくすること。",
        ),
    ),
    (
        "caution",
        "gamma_range",
        "in_paper_range == False",
        Text(
            "Some γ lie outside the 0.5–1.0 that the paper studied. They are flagged and not "
            "clipped.",
            "論文の検討範囲（0.5〜1.0）を外れる γ がある。値は制限せず、その旨を表示した。",
        ),
    ),
    (
        "caution",
        "unusual",
        "failure_mode != 'flexure' or height_m < 5 or height_m > 40",
        Text(
            "Some results need a pier outside the paper's heights of 5–40 m, or one that fails the "
            "shear check. They hold for flexure only: see height_m and failure_mode.",
            "橋脚高が論文の範囲（5〜40 m）外となる、またはせん断照査を満たさない橋脚による結果が"
            "ある。曲げ破壊のみを対象とした値である（height_m と failure_mode を参照）。",
        ),
    ),
    (
        "caution",
        "residual",
        "residual_ratio > 1",
        Text(
            "Some of the paper's piers fail the residual-displacement check, which does not size "
            "them: see residual_ratio. Their status says only that a result was found.",
            "論文の橋脚には、残留変位の照査を満たさないものがある（residual_ratio を参照）。"
            "状態の欄は、値が求まったかどうかのみを示す。",
        ),
    ),
    ("warning", "standard_error", "relative_se > 0.05", _IMPRECISE),
    ("warning", "standard_error", "standard_error > 0.05 * failure_probability", _IMPRECISE),
)
_NOT_CONFIRMED = Text(
    "Some γ and SF give a pier that misses its target, as the achieved value shows. With few "
    "records R̄ has jumps, at which one pair fits two piers. Use more records.",
    "γ と SF の組には、再設計した橋脚が目標に達しないものがある（検証値を参照）。記録が少ないと "
    "R̄ が不連続となり、1 つの組に 2 つの橋脚が対応する。記録を増やすこと。",
)
_OPTIMUM = Text(
    "The optimised set is a least-squares compromise, so a site can fall below the target. "
    "Sites without hazard are left out, and β is counted as no more than 8. Of the "
    "values of SF whose misses are within 0.01 of the least, the largest is recommended.",
    "最適な安全係数は最小二乗による折衷であり、目標を下回る地点がありうる。"
    "震源の及ばない地点は除き、β の上限は 8 とした。"
    "誤差が最小値から 0.01 以内の SF のうち、最大のものを推奨値とした。",
)
_SHORTFALL = Text(
    "The optimised γ and SF leave some sites more than 0.5 below the target β.",
    "最適な γ と SF では β が目標を 0.5 以上下回る地点がある。",
)


def missing_notes(table: Table, frame: pd.DataFrame) -> Iterator[Note]:
    """One warning for each cause of a missing result."""
    for status in sorted(set(frame["status"].unique()) - {"ok"}):
        cause = STATUS_TEXTS[status]
        text = Text(
            f"Some piers have no result: {cause.en}.", f"結果のない橋脚がある：{cause.ja}。"
        )
        note = Note("warning", f"pier_{status}", text)
        yield from at_rows(note, table, frame, f"status == {status!r}")


def result_notes(table: Table, frame: pd.DataFrame) -> Iterator[Note]:
    """The notes for whichever diagnostic columns the table has, and for its missing results."""
    yield from missing_notes(table, frame)
    for kind, code, where, text in _OF_RESULTS:
        if where.split()[0] in frame.columns.intersection(table.names):
            yield from _found(Note(kind, f"pier_{code}", text), table, frame, where)


def unconfirmed_notes(table: Table, frame: pd.DataFrame) -> list[Note]:
    """For pairs of γ and SF whose pier, designed again, falls short of the target."""
    short = (
        "achieved_beta < target_beta - 0.05"
        if "target_beta" in frame
        else "achieved_exceedance - 3 * achieved_se > 1.15 * target_exceedance"
    )
    return _found(Note("warning", "pier_not_confirmed", _NOT_CONFIRMED), table, frame, short)


def optimum_notes(optimised: pd.DataFrame, left: pd.DataFrame) -> Iterator[Note]:
    """What the optimised set is, and where it falls short."""
    yield Note("method", "pier_optimum", _OPTIMUM)
    yield from result_notes(OPTIMISED, optimised)
    yield from result_notes(OPTIMISED_SITES, left)
    note = Note("caution", "pier_shortfall", _SHORTFALL)
    yield from _found(note, OPTIMISED_SITES, left, "achieved_beta < target_beta - 0.5")


def zoning_notes(zoning: ZoningSettings, sites: Iterable[str]) -> Iterator[Note]:
    """Names that the user has zoned and that are no site's, which may be misspelt."""
    own = {} if zoning.zones == ZoningSettings().zones else zoning.zones
    given = own.keys() | zoning.ground_classes.keys()
    names = ", ".join(sorted(given - set(sites))[:5])
    if names:
        text = Text(
            f"piers.zoning has names that match no site, such as {names}.",
            f"piers.zoning に、どの地点とも一致しない名前がある（{names} など）。",
        )
        yield Note("warning", "pier_unknown_zoning", text)


def _found(note: Note, table: Table, frame: pd.DataFrame, where: str) -> list[Note]:
    """Among the rows with a result. Outside the source model, those are stored as not covered."""
    return at_rows(note, table, frame, f"status in ['ok', 'not_covered'] and ({where})")
