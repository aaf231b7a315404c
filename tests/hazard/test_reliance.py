"""A doubt about the model is a warning where much of a site's hazard rests on it."""

import pandas as pd
import pytest

from taishin.hazard.reliance import reliance_notes


@pytest.mark.parametrize("every_site", [True, False])
def test_only_the_sites_that_rely_on_something_weak_are_named(every_site):
    shares = pd.DataFrame(
        [("a", "few", 0.2), ("a", "none", 0.1), ("b", "few", 0.2), ("b", "old", 0.8)],
        columns=["site", "source", "share"],
    ).assign(period_s=1.0, non_exceedance=0.9)
    recurrence = pd.DataFrame(
        [("few", "thin", 4, 0), ("none", "empty", 0, 0), ("old", "thin", 2, 6)],
        columns=["source", "status", "n_events", "n_historical"],
    )
    controlling = pd.DataFrame({"site": list("abb"), "extrapolated_share": [0.2, 0.1, 0.3]})
    notes = reliance_notes(shares, controlling, recurrence, [], every_site)
    assert {note.code: note.sites for note in notes if note.kind == "warning"} == {
        "hazard_from_thin_sources": ("a",),
        "hazard_from_extrapolation": ("b",),
    }
    assert any(note.code == "sources_not_examined" for note in notes) != every_site
