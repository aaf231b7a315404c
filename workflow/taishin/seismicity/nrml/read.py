"""A source model, or a logic tree of them, as sources with their mean rates."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import tostring

import numpy as np

from taishin.core.errors import InputError
from taishin.core.notes import Note, Text
from taishin.files.text import check_decoded
from taishin.seismicity.discrete import Counts, Discrete, Pattern, TreePath, Variant
from taishin.seismicity.grids import GridSource, binned_together
from taishin.seismicity.nrml import geometry, logic_tree, sources
from taishin.seismicity.nrml.differences import difference_notes, differences
from taishin.seismicity.nrml.logic_tree import MODEL_KINDS, Branch, BranchSet
from taishin.seismicity.nrml.magnitudes import Binning
from taishin.seismicity.nrml.node import LAWS, Node
from taishin.seismicity.nrml.regions import tectonic_in
from taishin.seismicity.sources import Cutoff, Source, Tectonic
from taishin.seismicity.surface_sources import GroupSource
from taishin.seismicity.surfaces import Surface

_COUNTED = ("nonParametricSeismicSource", "multiFaultSource")
# Their rates cannot be parted from their geometry.
_WHOLE = (*_COUNTED, "multiPointSource", "sourceGroup")
_ROUNDED = Text(
    "As in OpenQuake, some sources' least or greatest magnitude is moved to a multiple of the "
    "bins' width, which changes their rates. A smaller nrml.magnitude_bin moves them less.",
    "OpenQuake と同様に、一部の震源の最小・最大マグニチュードを刻み幅の倍数に丸めており、"
    "発生率が変わる。nrml.magnitude_bin を小さくすれば丸めの影響は小さくなる。",
)
_SPAN = Text(
    "Some sources give probabilities for {years:g} years only. The annual rate that has the same "
    "chance of exceedance in those years is used for every lifetime.",
    "一部の震源は {years:g} 年間の発生確率のみを与えている。"
    "その期間の超過確率と等価な年発生率を、すべての供用期間に用いた。",
)


@dataclass(frozen=True)
class NrmlOptions:
    """What OpenQuake takes from a job, and the tectonic types of regions by name."""

    magnitude_bin: float = 0.1
    investigation_time_yr: float | None = None
    regions: Mapping[str, Tectonic] = field(default_factory=dict)


class _Entry(NamedTuple):
    """A source, or a mutually exclusive group, in the model that a branch names."""

    node: Node
    group: Node
    model: Node
    branch: Branch

    @property
    def region(self) -> str:
        return self.node.text("tectonicRegion") or self.group.text("tectonicRegion")


def read_nrml(path: Path, options: NrmlOptions) -> tuple[Source, ...]:
    """Whatever cannot be represented is refused by name."""
    sets, entries, sections = open_models(path)
    reader = _Reader(options, sections)
    # A source that lies alike on several paths is one source, with the mean of their rates.
    alike: dict[object, list[tuple[Sequence[Branch], Source]]] = {}
    repeated = Counter(entry.node.text("id") for entry in entries)
    for entry in entries:
        name, whole = entry.node.text("id"), entry.node.tag in _WHOLE
        shape = _outline_text(entry, whole) if repeated[name] > 1 else None
        for path_ in _paths(sets, entry):
            own = tuple(branch.id for branch in path_ if branch.kind)
            apart = own if whole else logic_tree.shape_key(path_)
            alike.setdefault((name, shape, apart), []).append((path_, reader.source(entry, path_)))
    if not alike:
        raise InputError("has no sources", file=path)
    first, *others = _named_apart([(_shared_branches(own), _mean(own)) for own in alike.values()])
    return replace(first, notes=(*first.notes, *difference_notes(reader.unlike))), *others


def open_models(path: Path) -> tuple[list[BranchSet], list[_Entry], dict[str, Surface]]:
    """A file's branch sets, the sources of all its models, and any fault sections by name."""
    root = Node.read(path, "sourceModel", "logicTree")
    if root.tag == "sourceModel":
        only = Branch("", "sourceModel", root, "0", 0.0, 1.0)
        return (
            [BranchSet(only.kind, [only], frozenset(), frozenset(), "")],
            _entries(root, only),
            {},
        )
    if "gmpeModel" in [node.text("uncertaintyType") for node in root.all("logicTreeBranchSet")]:
        raise InputError("is a tree of ground-motion models; use taishin init --from", file=path)
    sets, entries = logic_tree.branch_sets(root), []
    sections: dict[str, Surface] = {}
    files: dict[str, Node] = {}
    for branch in (b for step in sets if step.kind in MODEL_KINDS for b in step.branches):
        for name in branch.model.text().split():
            if name not in files:
                files[name] = Node.read(path.parent / name, "sourceModel", "geometryModel")
            if files[name].tag == "sourceModel":
                entries += _entries(files[name], branch)
            else:
                files[name].refuse_unknown()
                sections |= {s.text("id"): _section(s) for s in files[name].children()}
    named = {source.get("id") for entry in entries for source in entry.node.element.iter()}
    if unknown := {name for step in sets for name in step.sources} - named:
        raise root.error("applyToSources", f"no model has a source {min(unknown)!r}")
    return sets, entries, sections


def _section(node: Node) -> Surface:
    surface, *more = geometry.surfaces(node)
    if more:
        raise node.error(f"section {node.text('id')!r}", "has more than one surface")
    return surface


def _entries(model: Node, branch: Branch) -> list[_Entry]:
    model.refuse_unknown()
    entries = []
    for child in model.children():
        if child.tag != "sourceGroup":
            entries.append(_Entry(child, model, model, branch))
        elif _is_exclusive(child, "src_interdep") and len(child.element):
            entries.append(_Entry(child, child, model, branch))
        elif child.text("grp_probability") and child.number("grp_probability") != 1:
            raise child.error("grp_probability", 'needs a group with src_interdep="mutex"')
        else:
            entries += [_Entry(node, child, model, branch) for node in child.children()]
    names = Counter(e.node.text("id") for e in entries if e.node is not e.group)
    for entry in entries:
        check_decoded(name := entry.node.text("id"), model.path)
        if entry.node is not entry.group and (names[name] > 1 or not name):
            raise entry.node.error("id", "is repeated" if name else "is missing")
    return entries


def _is_exclusive(group: Node, name: str) -> bool:
    if (value := group.text(name) or "indep") not in ("indep", "mutex"):
        raise group.error(name, f"{value!r} is not indep or mutex")
    return value == "mutex"


def _paths(sets: list[BranchSet], entry: _Entry) -> list[list[Branch]]:
    members = entry.node.children() if entry.node is entry.group else []
    for node in [*members, *[entry.node] * (entry.node.tag in _COUNTED)]:
        if any(step.concerns(node.text("id"), entry.region) for step in sets):
            raise node.error(
                "logicTree", "cannot change a non-parametric or mutually exclusive source"
            )
    return logic_tree.paths_to(sets, entry.branch, entry.node, entry.region)


def _outline_text(entry: _Entry, whole: bool) -> object:
    """All of a source but its magnitudes, as written."""
    parts = (tostring(part).split() for part in entry.node.element if whole or part.tag not in LAWS)
    setting = (entry.group.text("rup_interdep"), entry.model.text("investigation_time"))
    return (entry.region, entry.node.tag, *setting, *entry.node.element.items(), *map(tuple, parts))


@dataclass(frozen=True)
class _Reader:
    options: NrmlOptions
    sections: Mapping[str, Surface]
    seen: dict[object, dict[str, Any]] = field(default_factory=dict)
    unlike: dict[str, list[str]] = field(default_factory=dict)

    def source(self, entry: _Entry, path: Sequence[Branch]) -> Source:
        node, region = entry.node, entry.region
        if not (tectonic := self.options.regions.get(region) or tectonic_in(region)):
            cause = f"{region!r} names no type; say crustal, interface or slab in nrml.regions"
            raise node.error("tectonicRegion", cause)
        common: dict[str, Any] = {
            "id": node.text("id"),
            "name": node.text("name"),
            "region": region,
        }
        common |= {"tectonic": tectonic, "cutoff": Cutoff(to_rupture=True)}
        exclusive = _is_exclusive(entry.group, "rup_interdep")
        if node is entry.group:
            return self._group(entry, common)
        if node.tag in _COUNTED:
            span_yr, common["notes"] = self._span(entry)
            source = sources.with_counts(node, span_yr, self.sections, exclusive, common)
            self._compare(node, source)
            return source
        if exclusive:
            raise node.error("rup_interdep", "mutex is supported for non-parametric sources only")
        node, changes = logic_tree.changed(node, path)
        binning = Binning(self.options.magnitude_bin, changes)
        source = sources.with_magnitudes(node, binning, common, self.seen)
        self._compare(node, source, len(changes))
        return (
            replace(source, notes=(Note("assumed", "rounded_magnitudes", _ROUNDED),))
            if binning.rounded
            else source
        )

    def _compare(self, node: Node, source: Source, changes: int = 0) -> None:
        for code in differences(node, source, changes):
            self.unlike.setdefault(code, []).append(source.id)

    def _span(self, entry: _Entry) -> tuple[float, tuple[Note]]:
        years = self.options.investigation_time_yr
        if entry.model.text("investigation_time"):
            years = entry.model.number("investigation_time", (1e-3, 1e6))
        if not years:
            cause = "is needed; give it in <sourceModel> or as nrml.investigation_time_yr"
            raise entry.node.error("investigation_time", cause)
        text = Text(_SPAN.en.format(years=years), _SPAN.ja.format(years=years))
        return years, (Note("assumed", "probabilities_for_one_span", text),)

    def _group(self, entry: _Entry, common: dict[str, Any]) -> GroupSource:
        """At most one member is active, and that only with the group's probability."""
        group, (span_yr, notes) = entry.group, self._span(entry)
        members = [self.source(entry._replace(node=node), []) for node in group.children()]
        weights = group.weights("srcs_weights", group.numbers("srcs_weights"))
        if len(weights) != len(members):
            raise group.error(
                "srcs_weights", f"has {len(weights)} values for {len(members)} sources"
            )
        active = group.number("grp_probability", (0, 1)) if group.text("grp_probability") else 1.0
        centres: list[float] = []
        counts: list[tuple[float, ...]] = []
        means: list[float] = []
        patterns = []
        for member, weight in zip(members, weights, strict=True):
            own, (mags, rates) = member.magnitudes, member.magnitudes.bins()
            if not isinstance(own, Counts):
                together = [Pattern(1, tuple(range(len(mags))))]
                own = Counts.in_span(
                    mags, [()] * len(mags), list(rates * span_yr), together, span_yr
                )
            for chance, bins in own.patterns:
                patterns.append(
                    Pattern(active * weight * chance, tuple(len(centres) + k for k in bins))
                )
            centres, counts, means = [*centres, *mags], [*counts, *own.counts], [*means, *own.means]
        common["id"] = "|".join(dict.fromkeys([members[0].id, members[-1].id]))
        common["notes"] = tuple(dict.fromkeys([*notes, *(n for m in members for n in m.notes)]))
        magnitudes = Counts.in_span(centres, counts, means, patterns, span_yr)
        return GroupSource(**common, magnitudes=magnitudes, members=members)


def _mean(found: Sequence[tuple[Sequence[Branch], Source]]) -> Source:
    paths: list[TreePath] = [logic_tree.tree_path(path) for path, _ in found]
    first, weights = found[0][1], [math.prod(high - low for _, low, high in p) for p in paths]
    if paths == [()]:
        return first
    notes = tuple(dict.fromkeys(note for _, source in found for note in source.notes))
    own, bins = first.magnitudes, [source.magnitudes.bins() for _, source in found]
    if isinstance(own, Counts) or (isinstance(first, GridSource) and isinstance(own, Discrete)):
        variants = tuple(Variant(path, tuple(bins[0][1].tolist())) for path in paths)
        return replace(
            first, magnitudes=replace(own, rate=sum(weights) * bins[0][1].sum(), variants=variants)
        )
    centres, rates = binned_together(bins)
    variants = tuple(map(Variant, paths, map(tuple, rates.tolist())))
    return replace(
        first,
        magnitudes=Discrete.of(centres, np.dot(weights, rates), variants=variants),
        notes=notes,
    )


def _shared_branches(found: Sequence[tuple[Sequence[Branch], Source]]) -> list[str]:
    """The choices that all its paths make, or else those of the first."""
    ids = [[branch.id for branch in path if branch.high - branch.low < 1] for path, _ in found]
    return [name for name in ids[0] if all(name in other for other in ids)] or ids[0]


def _named_apart(found: list[tuple[list[str], Source]]) -> tuple[Source, ...]:
    """Sources that share an id are told apart by their branches."""

    def named() -> Iterator[Source]:
        ids, seen = Counter(source.id for _, source in found), Counter[str]()
        for path, source in found:
            name = source.id
            if ids[name] > 1:
                name += "@" + "/".join(path)
                seen[name] += 1
                name += f"#{seen[name]}" * (seen[name] > 1)
            yield source if name == source.id else replace(source, id=name)

    return tuple(named())
