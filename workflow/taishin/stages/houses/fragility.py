"""The wooden house's fragility, for a range of C₀."""

import numpy as np

from taishin.core.notes import Note, Text
from taishin.core.seeds import generator
from taishin.houses.fragility import HIGHEST_SA_G, ScaledRecords, c0_values, sample_groups
from taishin.houses.house import UncertainHouse
from taishin.houses.setup import REDRAWN, house_assumptions, study_house
from taishin.inputs.fragilities import fragility_frame
from taishin.inputs.records import study_records
from taishin.kinds import HOUSE
from taishin.pipeline.job import Job
from taishin.reliability.fragility import Fragility, Structure, geometric_grid
from taishin.tables.records import RECORDS

_SA_RATIO = 1.05


def run(job: Job) -> None:
    """Simulate it twice with different houses, and put the series beside it."""
    settings, chosen = job.study.house, job.study.house.fragility
    mean = study_house(settings.building)
    house = UncertainHouse(mean, chosen.variables, chosen.cov)
    records = study_records(job.study.records)
    scaled = ScaledRecords(house, records, settings.sa_period_s, 1 / chosen.drift_angle_one_in)
    c0, count = c0_values(mean.c0, *chosen.c0_range), chosen.houses_per_record

    groups, several_events = sample_groups(records, count)
    points, redrawn = house.draw(len(records) * 2 * count, generator(job.study.seed, "house"))
    points = points.reshape(len(records), 2 * count, -1)
    capacity = scaled.capacities(c0, points, job.threads)
    lowest, highest = (min(value, HIGHEST_SA_G) for value in (capacity.min(), capacity.max()))
    sa_g = geometric_grid(lowest / 2, highest * _SA_RATIO, _SA_RATIO)
    simulation, check = (
        Fragility.from_capacities(c0, sa_g, half.reshape(c0.size, -1), groups)
        for half in np.split(capacity, 2, axis=-1)
    )
    series = scaled.series_fragility(c0, sa_g, points[:, 0], settings.series.order, job.threads)
    result = Structure(mean.c0, settings.sa_period_s, simulation, check, series)
    frame = fragility_frame(HOUSE, result)
    notes = [
        _mapping_note(settings.sa_period_s, chosen.drift_angle_one_in),
        house_assumptions(mean),
        _SERIES_NOTE,
        *[_ONE_EARTHQUAKE] * (not several_events),
        *[REDRAWN] * bool(redrawn),
    ]
    job.write(HOUSE.fragility, frame, [*notes, *job.notes(RECORDS)])


def _mapping_note(period_s: float, one_in: float) -> Note:
    text = Text(
        f"Each record is scaled in amplitude until its own Sa at {period_s:g} s and 5 % damping "
        f"equals the shaking level. A house fails at the first level at which a storey's drift "
        f"angle reaches 1/{one_in:g}. Scaling keeps each record's spectral shape, which tends to "
        "overstate the damage of rare shaking. The confirming run has other houses but the same "
        "records.",
        f"各記録は、周期 {period_s:g} s・減衰5 %の加速度応答が地震動強さに一致するよう振幅を調整"
        f"している。いずれかの層の層間変形角が初めて 1/{one_in:g} に達する強さを破壊とする。振幅"
        "調整ではスペクトル形状が変わらないため、まれな強い揺れの損傷を過大評価する傾向がある。"
        "確認計算は別の住宅の標本によるが、記録は同じである。",
    )
    return Note("method", "house_shaking", text)


_ONE_EARTHQUAKE = Note(
    "warning",
    "house_one_earthquake",
    Text(
        "The house's fragility rests on one earthquake, so it and its standard error leave out the "
        "differences between earthquakes, which are the largest uncertainty.",
        "木造住宅のフラジリティは1つの地震の記録のみによるため、最大の不確定要因である地震間の"
        "ばらつきは、フラジリティにもその標準誤差にも含まれていない。",
    ),
)
_SERIES_NOTE = Note(
    "caution",
    "house_series_tail",
    Text(
        "The house's gamma-Laguerre series is not to be trusted at failure probabilities below "
        "0.01. It is limited to 0 to 1 and shown for comparison; design figures are simulated.",
        "木造住宅のガンマ・ラゲール級数は、破壊確率0.01未満では信頼できない。0～1に制限したうえで"
        "比較のために示しており、設計用の値はシミュレーションによる。",
    ),
)
