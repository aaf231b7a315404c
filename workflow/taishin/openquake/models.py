"""A job's ground-motion models, as taishin's own where they are the same, or else as tables."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import cast

from taishin.groundmotion.names import MODEL_TECTONICS, Tectonic
from taishin.groundmotion.registry import ground_motion_model
from taishin.openquake.job import Job
from taishin.seismicity.nrml.logic_tree import branch_sets
from taishin.seismicity.nrml.node import Node
from taishin.seismicity.nrml.regions import tectonic_in

# `benchmarks/openquake_models.py` compares each with OpenQuake's.
OWN_MODELS: dict[str, tuple[str, Tectonic]] = {
    "ZhaoEtAl2006Asc": ("zhao2006", "crustal"),
    "ZhaoEtAl2006SInter": ("zhao2006", "interface"),
    "ZhaoEtAl2006SSlab": ("zhao2006", "slab"),
    "BooreEtAl2014": ("boore2014", "crustal"),
    "SadighEtAl1997": ("sadigh1997", "crustal"),
    "Lin2009": ("lin2009", "crustal"),
    "LinLee2008SInter": ("lin_lee2008", "interface"),
    "LinLee2008SSlab": ("lin_lee2008", "slab"),
    "ParkerEtAl2020SInter": ("parker2020", "interface"),
    "ParkerEtAl2020SSlab": ("parker2020", "slab"),
}
# Ours is the relation for rock, which OpenQuake takes above this.
_SADIGH_ROCK_MPS = 750.0
_NUMBER = re.compile(r"-?[\d.]+([eE][-+]?\d+)?")


@dataclass
class Models:
    """Each region's type and weights, and the text of each model to be tabulated, by name."""

    tectonics: dict[str, Tectonic] = field(default_factory=dict)
    weights: dict[str, dict[str, float]] = field(default_factory=dict)
    tables: dict[str, str] = field(default_factory=dict)


def job_models(
    job: Job, regions: Collection[str], periods_s: Collection[float], least_vs30: float
) -> Models:
    """For the regions that have sources."""
    models, converted = Models(), job.flag("horiz_comp_to_geom_mean")
    for region, branches in _branches(job, regions).items():
        own = {
            text: OWN_MODELS[text]
            for text in branches
            if text in OWN_MODELS
            and (text != "SadighEtAl1997" or least_vs30 > _SADIGH_ROCK_MPS)
            and not any(map(ground_motion_model(*OWN_MODELS[text]).refusal, periods_s))
            and not (converted and text.startswith(("Boore", "Parker")))  # They give RotD50.
        }
        of_own = {tectonic for _, tectonic in own.values()}
        named: list[Tectonic] = [*of_own] if len(of_own) == 1 else []
        tectonic = next(
            filter(None, [*named, tectonic_in(region), *map(tectonic_in, branches)]), None
        )
        if not tectonic:
            job.remarks.append(
                f"{region}: neither this name nor its models tell a type, so it is crustal"
            )
        models.tectonics[region] = cast(Tectonic, tectonic or "crustal")
        weights = models.weights.setdefault(region, {})
        for text, weight in branches.items():
            ours = text in own and own[text][1] == models.tectonics[region]
            weights[own[text][0] if ours else _table_name(text, models.tables)] = weight
    return models


def _branches(job: Job, regions: Collection[str]) -> Mapping[str, dict[str, float]]:
    """Each region's models as written, with their weights."""
    if "gsim_logic_tree_file" not in job:
        return {region: {_plain(job.text("gsim")): 1.0} for region in regions}
    tree = Node.read(job.file("gsim_logic_tree_file"), "logicTree")
    for model in tree.all("uncertaintyModel"):  # An older way to give a model its arguments.
        if arguments := model.element.attrib:
            lines = [
                f"{k} = {v if _NUMBER.fullmatch(v) else repr(v)}" for k, v in arguments.items()
            ]
            model.element.text = "\n".join([f"[{model.text()}]", *lines])
            arguments.clear()
    found: dict[str, dict[str, float]] = {}
    for step in branch_sets(tree, ["gmpeModel"]):
        if step.region in found or step.after or step.sources:
            raise tree.error(
                step.region, "must have one branch set, which applies to all its sources"
            )
        weights = found.setdefault(step.region, {})
        for branch in (branch for branch in step.branches if branch.high > branch.low):
            text = _plain(branch.model.text())
            weights[text] = round(weights.get(text, 0) + branch.high - branch.low, 9)
    if missing := [region for region in regions if region not in found and "*" not in found]:
        raise tree.error("applyToTectonicRegionType", f"no branch set is for {missing[0]!r}")
    return {region: found.get(region) or found["*"] for region in regions}


def _plain(text: str) -> str:
    """A model with no arguments by its name alone."""
    lines = "\n".join(line.strip() for line in text.strip().splitlines() if line.strip())
    return lines.strip("[]") if re.fullmatch(r"\[\w+\]", lines) else lines


def _table_name(text: str, tables: dict[str, str]) -> str:
    stem = re.sub(r"\W+", "_", text.splitlines()[0] if text else "").strip("_")
    name, number = stem, 1
    while tables.setdefault(name, text) != text or name in MODEL_TECTONICS:
        number += 1
        name = f"{stem}_{number}"
    return name
