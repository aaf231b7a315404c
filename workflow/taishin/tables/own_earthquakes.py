"""The table of main shocks that may be a renewal source's own."""

from taishin.core.notes import Text
from taishin.tables.catalog import DEPTH, EVENT_ID, LAT, LON, MW, TIME
from taishin.tables.definition import DAMPING, LIFETIME, PERIOD, SITE, SOURCE, Table, number

# The code of the warning that the table carries for each earthquake and source.
QUESTION = "own_earthquake"

_EMPTY = "Empty if the hazard curve does not reach this probability."
OWN_EARTHQUAKES = Table(
    "hazard/own_earthquakes.parquet",
    Text("Earthquakes that may be a source's own", "震源の固有地震の可能性がある地震"),
    "Each main shock that may be a renewal source's own and has no answer in "
    "`seismicity.own_earthquakes`, with the hazard both ways at the ten sites nearest the source. "
    "It is usually empty, and only a study with a renewal source has it.",
    (
        SOURCE,
        EVENT_ID,
        TIME,
        LON,
        LAT,
        DEPTH,
        MW,
        SITE,
        PERIOD,
        DAMPING,
        LIFETIME,
        number("non_exceedance", "Non-exceedance probability", "非超過確率"),
        number("sa_g", "Sa as reported", "Sa（本報告の値）", _EMPTY, "g", optional=True),
        number("reset_sa_g", "Sa if its own", "Sa（固有地震の場合）", _EMPTY, "g", optional=True),
    ),
)
