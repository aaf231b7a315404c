"""Whether a service has stopped, judged by how often its own catalogue has had earthquakes."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from taishin.catalog.times import Times

# All assumed. Steady chance would leave such a gap once in three million, but earthquakes cluster.
_USUAL_GAPS = 15
_LEAST_DAYS = 14
_FEWEST_ACTIVE_DAYS = 10


@dataclass(frozen=True)
class Silence:
    """Too many `days` since the `last` earthquake, where they came every `usual_days`."""

    last: date
    days: int
    usual_days: float

    @property
    def end(self) -> date:
        """The day at whose start the catalogue stops."""
        return self.last + timedelta(days=1)

    def outlasts(self, delay_days: float) -> bool:
        """Whether it is too long even for a service that is known to run this far behind."""
        return self.days - delay_days > max(_LEAST_DAYS, _USUAL_GAPS * self.usual_days)


def find_silence(times: Times, today: date) -> Silence | None:
    """The silence at the end of a catalogue, if it is too long to be chance.

    Days with an earthquake are counted, not earthquakes, so that aftershocks weigh little.
    """
    active = np.unique(times.astype("datetime64[D]"))
    if len(active) < _FEWEST_ACTIVE_DAYS:
        return None
    first, last = active[0].item(), active[-1].item()
    found = Silence(last, (today - last).days, (last - first).days / (len(active) - 1))
    return found if found.outlasts(0) else None
