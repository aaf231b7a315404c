"""The tables of the reliability stage."""

from taishin.core.notes import Text
from taishin.tables import pier_columns as shared
from taishin.tables.definition import LIFETIME, SA, SITE, Column, Table, number
from taishin.tables.pier_columns import PIER_PERIOD, SECTION, SF, limits, result, status

SECTION_SAMPLES = Table(
    "reliability/section_samples.parquet",
    Text("Section analyses", "断面解析の結果"),
    "Every moment-curvature analysis: the nominal section, and two independent sets of samples.",
    (
        SECTION,
        Column("run", "str", Text("Run", "試行"), "`nominal`, `main` or `check`."),
        number("depth_mm", "Depth", "断面高さ", unit="mm"),
        number("cracking_moment_knm", "Cracking moment", "ひび割れモーメント", unit="kN·m"),
        number("cracking_curvature_per_m", "Cracking curvature", "ひび割れ曲率", unit="1/m"),
        number("first_yield_moment_knm", "First-yield moment", "初降伏モーメント", unit="kN·m"),
        number("first_yield_curvature_per_m", "First-yield curvature", "初降伏曲率", unit="1/m"),
        number("ultimate_moment_knm", "Ultimate moment", "終局曲げモーメント", unit="kN·m"),
        number("ultimate_curvature_per_m", "Ultimate curvature", "終局曲率", unit="1/m"),
    ),
)

SECTIONS = Table(
    "reliability/sections.parquet",
    Text("Scatter of section properties", "断面特性のばらつき"),
    "Sampled over nominal section properties, as in Table 2 of Adachi and Unjoh (2000).",
    (
        SECTION,
        Column(
            "quantity",
            "str",
            Text("Quantity", "断面諸量"),
            "`yield_curvature`, `ultimate_curvature`, `curvature_ductility`, `ultimate_moment` "
            "or `yield_stiffness`.",
        ),
        number("mean", "Mean over nominal", "平均値（基準値との比）"),
        number("cov", "Coefficient of variation", "変動係数"),
        number("mean_se", "Standard error of the mean", "平均値の標準誤差"),
    ),
)

CODE_SPECTRUM = Table(
    "reliability/code_spectrum.parquet",
    Text("Code spectrum", "設計水平震度の標準値"),
    "The code's standard coefficient. A site's khc is its regional factor times this, but no "
    "less than the least coefficient.",
    (
        Column("motion", "str", Text("Type of motion", "地震動のタイプ")),
        Column("ground_class", "str", Text("Ground class", "地盤種別")),
        PIER_PERIOD,
        number("khc0", "Standard coefficient khc0", "設計水平震度の標準値 khc0", unit="g"),
        number("least_khc", "Least khc", "設計水平震度の下限値", unit="g"),
    ),
)

PIER_CHECKS = Table(
    "reliability/pier_checks.parquet",
    Text("Design checks of the piers", "橋脚の耐震性の照査"),
    "The code's checks of each pier at its own height, for the 1996 code's values of SF.",
    (
        SECTION,
        SF,
        number("height_m", "Height", "橋脚高", unit="m"),
        number("superstructure_kn", "Superstructure weight", "上部構造重量", unit="kN"),
        PIER_PERIOD,
        shared.KHC,
        number("yield_displacement_mm", "Yield displacement", "降伏変位", unit="mm"),
        number("ultimate_displacement_mm", "Ultimate displacement", "終局変位", unit="mm"),
        number("flexural_capacity_kn", "Flexural capacity Pu", "終局水平耐力 Pu", unit="kN"),
        number("shear_capacity_kn", "Shear capacity Ps", "せん断耐力 Ps", unit="kN"),
        shared.FAILURE_MODE,
        number("allowable_ductility", "Allowable ductility μa", "許容塑性率 μa"),
        number(
            "strength_ratio", "khe·W over capacity", "慣性力／保有水平耐力", "At most 1 passes."
        ),
        number("residual_mm", "Residual displacement", "残留変位", unit="mm"),
        number(
            "residual_ratio",
            "Residual over its limit",
            "残留変位／許容残留変位",
            "At most 1 passes. The code asks this of important bridges only.",
        ),
    ),
)

PIER_IDDR = Table(
    "reliability/pier_iddr.parquet",
    Text("IDDR under the two response rules", "エネルギー一定則・変位一定則による塑性状態率"),
    "Section 5 of Adachi and Unjoh (2000): each pier at its own height, with a rule for the "
    "response in place of records.",
    (
        SECTION,
        SF,
        Column("design_rule", "str", Text("Design rule", "設計時の仮定"), "Equal what."),
        Column("response_rule", "str", Text("Response rule", "応答の仮定"), "Equal what."),
        Column(
            "yield_displacement",
            "str",
            Text("Yield displacement", "降伏変位の定義"),
            "As in `piers.yield_displacement`; both are given.",
        ),
        Column("model_error", "bool", Text("With model error", "評価式の誤差を考慮")),
        *shared.IDDR[:3],
        number("dropped_share", "Share left out of the mean", "平均から除いた割合"),
        number("exceedance", "Exceedance probability", "応答超過確率", "P(μD > μC)."),
        number("exceedance_se", "Standard error of exceedance", "応答超過確率の標準誤差"),
    ),
)

REDUCTION_STATISTICS = Table(
    "reliability/reduction_statistics.parquet",
    Text("Mean and scatter of the reduction factor", "荷重低減係数の平均値と変動係数"),
    "The record set's reduction factors, beside three rules.",
    (
        PIER_PERIOD,
        number("ductility", "Ductility", "塑性率"),
        result("mean", "Mean", "平均値"),
        *limits("mean", "Mean", "平均値"),
        result("cov", "Coefficient of variation", "変動係数"),
        number("equal_energy", "Equal energy", "エネルギー一定則"),
        number("equal_displacement", "Equal displacement", "変位一定則"),
        number(
            "miranda",
            "Miranda",
            "Miranda の式",
            "For rock, alluvium or soft soil as the ground class is I, II or III. Empty above a "
            "ductility of 6, where it was not fitted.",
            optional=True,
        ),
        status("ductility_table_too_short"),
    ),
)

PIER_EXCEEDANCE = Table(
    "reliability/pier_exceedance.parquet",
    Text("Exceedance under equal-energy design", "エネルギー一定則で設計した橋脚の応答超過確率"),
    "Section 6 of Adachi and Unjoh (2000): piers of given height under the code's shaking.",
    (
        SECTION,
        number("capacity_ratio", "Capacity ratio", "変形性能の比", "The factor on δu − δy."),
        SF,
        number("height_m", "Height", "橋脚高", unit="m"),
        PIER_PERIOD,
        number("allowable_ductility", "Allowable ductility μa", "許容塑性率 μa"),
        shared.EXCEEDANCE,
        *limits("exceedance", "Exceedance", "応答超過確率"),
        *shared.IDDR,
        status("period_outside_table", "ductility_table_too_short"),
    ),
)

PIER_FRAGILITY = Table(
    "reliability/pier_fragilities.parquet",
    Text("Fragility of piers designed by the 1996 code", "1996 年版示方書による橋脚のフラジリティ"),
    "The probability that demand exceeds capacity, for a regional factor of 1.",
    (
        SECTION,
        PIER_PERIOD,
        SF,
        SA,
        number(
            "probability",
            "Failure probability",
            "破壊確率",
            "Empty beyond the ductility table, or if the pier lies beyond the range of heights.",
            optional=True,
        ),
    ),
)

_LIFETIME_CAUSES = ("no_hazard", "no_failure", "certain_failure", "hazard_curve_too_short")
_FAILURE = (
    number(
        "failure_probability",
        "Failure probability",
        "破壊確率",
        "Within the lifetime. Empty if it cannot be found.",
        optional=True,
    ),
    number(
        "standard_error",
        "Its standard error",
        "破壊確率の標準誤差",
        "From sampling the structures. Empty with the probability.",
        optional=True,
    ),
    result("beta", "Reliability index β", "信頼性指標 β"),
    *limits("beta", "β", "β"),
)

_TREE = (
    "Over the hazard's logic tree alone, at the nearest of `bridges.periods_s`. Empty at a site or "
    "a period for which the bridges have no hazard."
)
PIER_SITES = Table(
    "reliability/pier_sites.parquet",
    Text("β of the 1996 code", "1996 年版示方書の信頼性指標"),
    "The paper's piers at each site, designed by the 1996 edition under `piers.motion` alone.",
    (
        SITE,
        SECTION,
        PIER_PERIOD,
        SF,
        LIFETIME,
        Column("ground_class", "str", Text("Ground class", "地盤種別")),
        shared.REGIONAL_FACTOR,
        shared.KHC,
        shared.HEIGHT,
        shared.YIELD_COEFFICIENT,
        shared.FAILURE_MODE,
        shared.RESIDUAL_RATIO,
        *_FAILURE,
        *(
            number(
                f"hazard_beta_{side}", f"β, {en} limit from the hazard", ja, _TREE, optional=True
            )
            for side, en, ja in (
                ("low", "lower", "ハザードによる β の下限"),
                ("high", "upper", "ハザードによる β の上限"),
            )
        ),
        *shared.DRIVERS,
        status(
            *_LIFETIME_CAUSES,
            "ductility_table_too_short",
            "below_height_range",
            "above_height_range",
        ),
    ),
)

LIFETIME_COLUMNS = (
    SITE,
    Column("structure", "str", Text("Structure", "構造物")),
    Column("kind", "str", Text("Kind", "種別"), "`pier`, `isolated`, `fatigue` or `house`."),
    LIFETIME,
    *_FAILURE,
    Column("status", "str", Text("Status", "状態"), "`ok`, or why there is no β."),
)

PIER_LIFETIME = Table(
    "reliability/pier_lifetime.parquet",
    Text("Lifetime reliability of the piers", "橋脚の供用期間中の信頼性"),
    "The piers' rows of the lifetime table: those designed by the 1996 code.",
    LIFETIME_COLUMNS,
)

LIFETIME_RELIABILITY = Table(
    "reliability/lifetime.parquet",
    Text("Lifetime reliability", "供用期間中の信頼性"),
    "The failure probability and β of every structure at every site.",
    LIFETIME_COLUMNS,
)
