"""What several chapters share: which tables a result rests on, and recurring labels."""

from collections.abc import Iterable

import pandas as pd

from taishin.report.document import Field
from taishin.report.figures.chart import Scale
from taishin.report.results import Results, Upstream
from taishin.report.rounding import decimals
from taishin.tables.catalog import EVENTS
from taishin.tables.definition import Table
from taishin.tables.hazard import CURVES, DESIGN_CURVES
from taishin.tables.records import RECORDS, REDUCTION_FACTORS
from taishin.tables.reliability import CODE_SPECTRUM, SECTIONS
from taishin.tables.seismicity import RECURRENCE

# A result carries the notes of the tables upstream of it.
_SOURCES = (EVENTS, RECURRENCE)
HAZARD = (*_SOURCES, CURVES, DESIGN_CURVES)
RECORD_SET = (RECORDS, REDUCTION_FACTORS)
_PIERS = (*RECORD_SET, SECTIONS, CODE_SPECTRUM)
ON_SOURCES = Upstream(_SOURCES)
ON_HAZARD = Upstream(HAZARD)
ON_RECORDS = Upstream(RECORD_SET)
ON_PIERS = Upstream(_PIERS)
ON_BOTH = Upstream((*_PIERS, *HAZARD))


def scale(results: Results, table: Table, name: str, log: bool = False, **limits: float) -> Scale:
    """The axis for a table's column."""
    return Scale(name, results.label(table, name), log, **limits)


def period_name(period_s: float) -> str:
    """Such as T = 0.5 s, or PGA."""
    return f"T = {period_s:g} s" if period_s else "PGA"


def percent(fraction: float) -> str:
    """Such as 2 %."""
    return f"{100 * fraction:.4g} %"


def sf_name(sf: float) -> str:
    """Such as SF 1.0 or SF 1.25."""
    return f"SF {float(sf)}"


def piers_code(results: Results, capital: bool = False) -> str:
    """The rule that the idealised piers are compared with, by name."""
    motion = results.study.piers.motion
    return results.say(
        f"{'T' if capital else 't'}he 1996 code (Type {motion} motion alone)",
        f"1996 年版示方書（タイプ {motion} 地震動のみ）",
    )


def listed(results: Results, items: Iterable[str]) -> str:
    """Items in running text."""
    return results.say(", ", "、").join(items)


def step_digits(step: float) -> str:
    """The digits that show every multiple of a rounding step."""
    return f".{decimals(step)}f"


def limit_fields(results: Results, name: str, digits: str = ".2f", group: str = "") -> list[Field]:
    """The columns of a value's confidence limits, named by their percentiles."""
    tail = (1 - results.study.reliability.confidence) / 2
    sides = (("low", tail), ("high", 1 - tail))
    return [
        Field(
            f"{name}_{side}",
            results.say(f"{percent(level)} limit", f"{percent(level)} 限界").replace(" %", "\xa0%"),
            digits,
            group=group,
        )
        for side, level in sides
    ]


def limits_sentence(results: Results) -> str:
    """What the confidence limits cover."""
    level = percent(results.study.reliability.confidence)
    return results.say(
        f"The limits enclose {level} and come from resampling the record set's earthquakes; they "
        "do not include the uncertainty of the hazard.",
        f"限界は強震記録を地震ごとに再抽出して求めた {level} 信頼区間で、"
        "ハザードの不確定性を含まない。",
    )


def status_column(frame: pd.DataFrame) -> list[str]:
    """The status column, unless it would say `ok` in every row."""
    return [] if (frame["status"] == "ok").all() else ["status"]


def no_value(results: Results) -> str:
    """What an empty panel says."""
    return results.say("No value: see the table", "値なし（表を参照）")
