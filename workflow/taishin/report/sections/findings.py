"""The sentences of the answer on bridges, which the summary and the first chapter share."""

from collections.abc import Sequence
from itertools import accumulate

import pandas as pd

from taishin.core.notes import listed
from taishin.report.document import Paragraph
from taishin.report.formats.text import width
from taishin.report.notes import list_names
from taishin.report.results import Results
from taishin.report.rounding import number_text
from taishin.report.sections.bridge_terms import counted_designs, rule_name, statistics
from taishin.report.sections.common import percent, step_digits
from taishin.report.style import fitted
from taishin.tables.bridges import DESIGN_SPECTRA, RECOMMENDED

# Less than this prints as no change, of β or as a share of cost.
_SAME = 0.005
# The letters of a list of sites.
_ROOM = 28
STRENGTH = "Py ≥ Sa(T)·W/(γ·R̄)".replace(" ", "\xa0")
DUCTILITY = "μa = 1 + (δu − δy)/(SF·δy)".replace(" ", "\xa0")


def some_sites(results: Results, names: Sequence[str]) -> str:
    """As many names as the summary has room for, and a count of the rest."""
    cut = [fitted(name, _ROOM) for name in names]
    fitting = sum(total <= _ROOM for total in accumulate(map(width, cut[:3])))
    return listed(cut, fitting)[results.language]


def leads(results: Results) -> list[str]:
    """The four questions that the verdict answers."""
    return results.say("Recommended|Cost|Safety|How sure", "推奨|費用|安全性|確からしさ").split("|")


def falls_and_rises(results: Results, rows: pd.DataFrame) -> str:
    """Where safety falls and rises. `rows` has each design's `site`, `beta` and `beta_change`."""
    say, parts = results.say, []
    for sign, en, ja in ((-1, "falls", "低下"), (1, "rises", "上昇")):
        moved = (sign * rows["beta_change"]).loc[lambda change: change > 0]
        if moved.empty:
            parts.append(say(f"β {en} in no design.", f"β の{ja}はなし。"))
            continue
        site = some_sites(results, [rows.loc[moved.idxmax(), "site"]])
        parts.append(
            say(
                f"β {en} in {len(moved):,} of {len(rows):,} designs, by up to {moved.max():.2f} "
                f"({site}).",
                f"β の{ja}は {len(rows):,} 設計中 {len(moved):,}、"
                f"最大 {moved.max():.2f}（{site}）。",
            )
        )
    least = rows.assign(was=rows["beta"] - rows["beta_change"]).groupby("site", sort=False)
    change = least["beta"].min() - least["was"].min()
    ways = []
    for sign, en, ja in ((-1, "worse", "低下"), (1, "better", "上昇")):
        moved = (sign * change).loc[lambda by: by >= _SAME].sort_values(ascending=False)
        if names := some_sites(results, list(moved.index)):
            ways.append(say(f"{en} at {names}", f"{names} で{ja}"))
    if both := say("; ", "、").join(ways):
        parts.append(say(f"The least safe pier gets {both}.", f"最小 β は {both}。"))
    return say(" ", "").join(parts) * bool(len(rows))


class Findings:
    """For the headline target: `rules` by name, the `designs` at the sites that count, those of the
    recommended rule (`ours`), and those of them whose β the code has too (`pairs`)."""

    def __init__(self, results: Results) -> None:
        self.results, self.say, designs = results, results.say, counted_designs(results)
        self.rules = results.read(RECOMMENDED, target_beta=results.target_beta).set_index("rule")
        self.designs = designs[designs["target_beta"] == results.target_beta]
        self.ours = self.designs[self.designs["rule"] == "recommended"]
        self.pairs = self.ours.dropna(subset="beta_change")
        self.rule = self.rules.loc["recommended"]

    def verdict(self) -> list[Paragraph]:
        """What is recommended, what that costs, what it does to safety, and how sure that is."""
        texts = (self._advice(), self._cost(), self._safety(), self._limits())
        said = zip(leads(self.results), texts, strict=True)
        return [Paragraph(text, finding=True, lead=lead) for lead, text in said if text]

    def _factors(self, rule: pd.Series) -> str:
        steps = self.results.study.report.rounding
        gamma = number_text(rule["gamma"], step_digits(steps.gamma))
        sf = number_text(rule["sf"], step_digits(steps.sf))
        return self.say(f"γ = {gamma} and SF = {sf}", f"γ = {gamma}、SF = {sf}")

    def _advice(self) -> str:
        say, results = self.say, self.results
        target, years = results.target_beta, results.study.reliability.lifetime_yr
        text = say(
            f"For a target reliability index β of {target:g} over {years:g} years, ",
            f"{years:g} 年間の目標信頼性指標 β = {target:g} に対し、",
        )
        if pd.isna(self.rule["gamma"]):
            cause = results.term(self.rule["status"])
            return text + say(
                f"no rule can be recommended: {cause}.", f"推奨値は求まらない（{cause}）。"
            )
        factors, count = self._factors(self.rule), len(self.ours)
        text += say(
            f"design bridge piers with each site's own spectrum and the safety factors {factors}.",
            f"地点別スペクトルと安全係数 {factors} で橋脚を設計する。",
        )
        lacking = (self.ours["status"] == "no_section").sum()
        return text + say(
            f" But in {lacking:,} of {count:,} cases no section passes.",
            f"ただし {count:,} 件中 {lacking:,} 件は断面なし。",
        ) * bool(lacking)

    def _code(self) -> str:
        edition = self.results.study.bridges.code.edition
        return self.say(
            f"the code (Japan's road bridge specifications, loads of {edition})",
            f"道路橋示方書（{edition} 年版の荷重）",
        )

    def _cost(self) -> str:
        say, change, pairs = self.say, self.rule["cost_change"], self.pairs
        if pd.isna(change):
            return ""
        size = f"{100 * abs(change):.0f} %"
        en, ja = (
            (f"{size} less than", f"比 {size} 減")
            if change < 0
            else (f"{size} more than", f"比 {size} 増")
        )
        if abs(change) < _SAME:
            en, ja = "the same as", "と同等"
        text = say(
            f"Columns cost {en} under {self._code()}. Foundations are not priced.",
            f"柱の費用は{self._code()}{ja}。基礎は含まない。",
        )
        lower, mean = (
            (pairs["beta_change"] < 0).sum(),
            statistics(pairs["beta_change"], pairs["weight"])[1],
        )
        return text + say(
            f" This saving is not at equal safety: {lower:,} of {len(pairs):,} designs have a "
            "lower β than the code's.",
            f"安全性は同等でなく、{len(pairs):,} 設計中 {lower:,} で β が示方書を下回る。",
        ) * bool(change <= -_SAME and (mean <= -_SAME or 2 * lower > len(pairs)))

    def _safety(self) -> str:
        say, pairs, code = self.say, self.pairs, self.rules.loc["code"]
        if pairs.empty:
            least, mean = code["least_beta"], code["mean_beta"]
            return (
                say(
                    f"Under {self._code()}, the least β is {least:.2f} and the mean {mean:.2f}.",
                    f"{self._code()}の β は最小 {least:.2f}、平均 {mean:.2f}。",
                )
                if code["designs"]
                else ""
            )
        # The cases that one rule lacks are often the other's worst, so only pairs are compared.
        was, now = (
            [f"{value:.2f}" for value in statistics(betas, pairs["weight"])]
            for betas in (pairs["beta"] - pairs["beta_change"], pairs["beta"])
        )
        others = len(self.ours) - len(pairs)
        return say(
            f"The least β goes from the code's {was[0]} to {now[0]}, and the mean from {was[1]} to "
            f"{now[1]}.",
            f"最小 β は示方書の {was[0]} → {now[0]}、平均は {was[1]} → {now[1]}。",
        ) + say(
            f" That leaves out {others:,} case{'s' * (others > 1)} without both values.",
            f"比較できない {others:,} 件は除く。",
        ) * bool(others)

    def _limits(self) -> str:
        say, low, high = self.say, self.rule["mean_beta_low"], self.rule["mean_beta_high"]
        if pd.isna(low):
            return ""
        level, code = percent(self.results.study.reliability.confidence), self.rules.loc["code"]
        was_low, was_high = code["mean_beta_low"], code["mean_beta_high"]
        missed = low < self.results.target_beta
        parts = (
            say(
                f"A typical design's β lies between {low:.2f} and {high:.2f}",
                f"ハザードの不確かさを含む β の {level} 区間は平均 {low:.2f}〜{high:.2f}",
            ),
            say(
                f" (the code's, {was_low:.2f} and {was_high:.2f})",
                f"（示方書は {was_low:.2f}〜{was_high:.2f}）",
            )
            * bool(pd.notna(was_low)),
            say(", so the target may be missed", "で、目標を下回りうる") * bool(missed),
            say(f". Those are {level} limits, with the hazard's uncertainty.", "。"),
            say(" Some inputs are unconfirmed.", "入力は一部未確認。")
            * bool(self.results.constants.open_count()),
        )
        return "".join(parts)

    def gains_and_losses(self) -> str:
        """Where the recommended rule is less safe than the code, and where safer."""
        return falls_and_rises(self.results, self.pairs)

    def zoning(self, priced: bool = True) -> str:
        """The factors that go with zones, and their price over the designs that both rules have."""
        say, rule, results = self.say, self.rules.loc["zoned"], self.results
        if pd.isna(rule["gamma"]):
            none = say("With zones, no factors were found.", "地域区分による係数は求まらない。")
            return none * bool(len(self.designs))
        zones = results.read(DESIGN_SPECTRA, target_beta=results.target_beta)["zone"].nunique()
        text = say(
            f"With {zones} zone{'s' * (zones > 1)} in place of the sites' spectra, the factors are "
            f"{self._factors(rule)}.",
            f"地域区分（{zones} 区分）のスペクトルを用いる場合は {self._factors(rule)}。",
        )
        costs = self.designs.assign(cost=self.designs["cost"] * self.designs["weight"])
        costs = costs.pivot(index=["site", "bridge"], columns="rule", values="cost")
        both = costs[["zoned", "recommended"]].dropna()
        if both.empty or not priced:
            return text
        share = both["zoned"].sum() / both["recommended"].sum() - 1
        extra, en, ja = f"{100 * share:+z.0f} %".replace("-", "−"), "", ""
        if len(both) < len(costs):
            en, ja = (
                f" in the {len(both):,} cases that both can design",
                f"共通の {len(both):,} 件で",
            )
        return text + say(f" Zoning changes the cost by {extra}{en}.", f"費用の差は{ja} {extra}。")

    def without_gamma(self) -> str:
        """Where another check sizes the section."""
        rows = self.ours.dropna(subset="gamma_matters")
        idle = rows.loc[~rows["gamma_matters"].astype(bool), "site"].value_counts()
        names = list_names([f"{site} {n}" for site, n in idle.items()], self.results.language)
        return self.say(
            f"γ has no effect on {idle.sum():,} of {len(rows):,} designs, since the other checks "
            f"alone need their sections ({names}).",
            f"{len(rows):,} 設計中 {idle.sum():,} 設計（{names}）は他の照査で断面が決まり、"
            "γ は影響しない。",
        ) * bool(len(idle))


def rule_in_full(results: Results) -> str:
    """All that the recommended rule asks of a pier."""
    tolerance = results.study.bridges.tolerance
    return results.say(
        f"A pier that carries the weight W needs the strength {STRENGTH}, where Sa is the "
        "risk-targeted spectrum at its period T, and R̄ the records' mean reduction factor at T and "
        f"{DUCTILITY}. δy and δu are the yield and ultimate displacements, with bearings and "
        "foundation included. It is checked under both types of motion with the one SF. Least "
        "strength, with its regional factor, residual displacement and shear are checked as in the "
        "code, with Sa for khc. Of the factors tried, those recommended are the cheapest that "
        f"leave no counted design more than {tolerance:g} below the target.",
        f"重量 W を支える橋脚の耐力は {STRENGTH} とする。Sa は固有周期 T におけるリスク目標型"
        f"スペクトル、R̄ は T と {DUCTILITY} に対する強震記録の荷重低減係数の平均値、δy と δu は"
        "支承と基礎の変形を含む降伏変位と終局変位である。タイプ I・II の両地震動について同じ SF で"
        "照査し、耐力の下限（地域別補正係数を含む）、残留変位およびせん断は khc を Sa に置き換えて"
        f"示方書と同様に照査する。推奨値は、対象地点のどの設計も目標を {tolerance:g} を超えて"
        "下回らない係数の候補のうち、費用が最小のものである。",
    )


def _without_section(results: Results, every_target: pd.DataFrame) -> str:
    say, rows = results.say, every_target[every_target["status"] == "no_section"]
    here = rows[rows["target_beta"] == results.target_beta].groupby("rule")["bridge"]
    named = say("; ", "、").join(
        f"{rule_name(results, rule)} {len(names):,}"
        + say(" ({})", "（{}）").format(list_names(list(names.unique()), results.language))
        for rule, names in here
    )
    return say(
        "Where none of the sections tried passes, the table counts the case and leaves it out of β "
        f"and cost. At this target that is: {named or 'none'}.",
        "候補のどの断面も照査を満たさない場合は、その件数を表に示し、β と費用から除いた。"
        f"この目標での該当：{named or 'なし'}。",
    ) * bool(len(rows))


def left_out(results: Results, every_target: pd.DataFrame) -> str:
    """The designs that the statistics lack, and the sites that do not count."""
    say, parts = results.say, [_without_section(results, every_target)]
    designs = every_target[every_target["target_beta"] == results.target_beta]
    unknown = designs["cost"].notna() & designs["beta"].isna() & (designs["status"] != "no_failure")
    if unknown.any():
        parts.append(
            say(
                f"Designs that have no β and may be worse: {unknown.sum():,}.",
                f"β が求まらず、これを下回りうる設計が {unknown.sum():,} ある。",
            )
        )
    return say(" ", "").join(filter(None, (*parts, not_counted(results))))


def not_counted(results: Results, brief: bool = False) -> str:
    """The sites that move neither factors nor statistics. In `brief`, many are only counted."""
    say, sites = results.say, results.read(DESIGN_SPECTRA, target_beta=results.target_beta)
    weights, reasons = results.study.calibration.site_weights, dict[str, list[str]]()
    sites = sites.drop_duplicates("site")
    for site, status in sites.loc[~sites["counted"], ["site", "status"]].to_numpy():
        weighed = (
            say("outside Japan", "国外") if weights.get(site, 1) else say("no weight", "重み 0")
        )
        reasons.setdefault(weighed if status == "ok" else results.term(status), []).append(site)
    others = results.sites["site"][~results.sites["site"].isin(sites["site"])]
    if len(others):
        reasons[say("not in bridges.sites", "bridges.sites 外")] = list(others)
    if brief and (count := sum(map(len, reasons.values()))) > 3:
        return say(f"Sites not counted: {count:,} (see index.html).", f"対象外は {count:,} 地点。")
    named = say("; ", "、").join(
        (some_sites(results, names) if brief else list_names(names, results.language))
        + say(f" ({reason})", f"（{reason}）")
        for reason, names in reasons.items()
    )
    return say(f"Not counted: {named}.", f"対象外：{named}。") * bool(reasons)
