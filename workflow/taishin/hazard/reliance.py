"""The sites at which much of the hazard rests on something weak, by the disaggregation."""

from collections.abc import Iterable, Sequence

import pandas as pd

from taishin.core.notes import Note, Text
from taishin.seismicity.sources import Source

_FEW_EVENTS = 5
_LARGE_SHARE = 0.25
# These notes are stored with the disaggregation, and hold for all that rests on the hazard.
CODES = ("hazard_from_", "sources_not_examined")


def reliance_notes(
    shares: pd.DataFrame,
    controlling: pd.DataFrame,
    recurrence: pd.DataFrame,
    sources: Sequence[Source],
    every_site: bool,
) -> list[Note]:
    """Of sources with few events or unconfirmed figures, and of models beyond their range.

    `shares` is the disaggregation, and a site is named if that holds at any of its levels.
    `every_site` says whether all sites were disaggregated.
    """
    level = ["site", "period_s", "non_exceedance"]

    def sites(weak: Iterable[str]) -> tuple[str, ...]:
        sums = shares[shares["source"].isin(list(weak))].groupby(level, sort=False)["share"].sum()
        return tuple(sums[sums > _LARGE_SHARE].index.unique("site"))

    fitted = recurrence[recurrence["status"].isin(["thin", "empty"])]
    few = fitted.loc[fitted["n_events"] + fitted["n_historical"] < _FEW_EVENTS, "source"]
    doubtful = [source.id for source in sources if source.evidence == "unconfirmed"]
    beyond = controlling.loc[controlling["extrapolated_share"] > _LARGE_SHARE, "site"]
    share = f"{100 * _LARGE_SHARE:g} %"
    notes = (
        Note(
            "warning",
            "hazard_from_thin_sources",
            Text(
                f"At one disaggregated level or more, over {share} of the hazard comes from "
                f"sources whose rates rest on fewer than {_FEW_EVENTS} earthquakes, and may move "
                "far. Add a longer catalogue, or historical counts.",
                f"再分解したレベルの少なくとも 1 つで、ハザードの {share} 超が、"
                f"{_FEW_EVENTS} 個未満の地震から発生率を推定した震源による。"
                "結果は大きく変わりうるため、より長期のカタログか歴史地震の数を加えること。",
            ),
            sites(few),
        ),
        Note(
            "unconfirmed",
            "hazard_from_unconfirmed_sources",
            Text(
                f"At one disaggregated level or more, over {share} of the hazard comes from "
                "sources whose figures are unconfirmed.",
                f"再分解したレベルの少なくとも 1 つで、ハザードの {share} 超が、"
                "諸元を原典で確認していない震源による。",
            ),
            sites(doubtful),
        ),
        Note(
            "warning",
            "hazard_from_extrapolation",
            Text(
                f"At one disaggregated level or more, over {share} of the hazard comes from "
                "ground-motion models beyond their valid range. Choose others in hazard.models.",
                f"再分解したレベルの少なくとも 1 つで、ハザードの {share} 超が、適用範囲外で用いた"
                "距離減衰式による。hazard.models で他の式を選ぶこと。",
            ),
            tuple(beyond.unique()),
        ),
    )
    unexamined = Note(
        "caution",
        "sources_not_examined",
        Text(
            "Only the detail sites (hazard.detail) were examined for reliance on weakly founded "
            "sources, and on models beyond their range.",
            "根拠の弱い震源や適用範囲外の式への依存度は、詳細地点（hazard.detail）についてのみ調べた。",
        ),
    )
    named = [note for note in notes if note.sites]
    return named if every_site else [*named, unexamined]
