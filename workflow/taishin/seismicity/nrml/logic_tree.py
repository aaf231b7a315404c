"""The logic tree of a source model: its paths, and what each branch does to a source."""

from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from taishin.seismicity.discrete import TreePath
from taishin.seismicity.nrml.magnitudes import Law
from taishin.seismicity.nrml.node import LAWS, Node

MODEL_KINDS = ("sourceModel", "extendModel")
_MOST_PATHS = 10_000
# How many numbers each takes. A relative change keeps the moment rate, as in OpenQuake.
_LAW_CHANGES: dict[str, tuple[int, Callable[..., Law]]] = {
    "abGRAbsolute": (2, lambda a, b, law: replace(law, a=a, b=b)),
    "abMaxMagAbsolute": (3, lambda a, b, m, law: replace(law, a=a, b=b, m_max=m)),
    "bGRAbsolute": (1, lambda b, law: replace(law, b=b)),
    "bGRRelative": (1, lambda step, law: law.balanced(b=law.b + step)),
    "maxMagGRAbsolute": (1, lambda m, law: replace(law, m_max=m)),
    "maxMagGRRelative": (1, lambda step, law: law.balanced(m_max=law.m_max + step)),
    "maxMagGRRelativeNoMoBalance": (1, lambda step, law: replace(law, m_max=law.m_max + step)),
}
# The element of a source that the branch's own replaces.
_REPLACED = {
    "incrementalMFDAbsolute": "incrementalMFD",
    "areaSourceGeometryAbsolute": "areaGeometry",
    "simpleFaultGeometryAbsolute": "simpleFaultGeometry",
    "complexFaultGeometryAbsolute": "complexFaultGeometry",
    "characteristicFaultGeometryAbsolute": "surface",
}
# The element of a source whose number a branch replaces, or adds to if it is relative.
_NUMBERS = {
    f"{kind}{way}": tag
    for way in ("Absolute", "Relative")
    for kind, tag in [
        ("simpleFaultDip", "dip"),
        ("setAspectRatio", "ruptAspectRatio"),
        ("setUpperSeismDepth", "upperSeismoDepth"),
        ("setLowerSeismDepth", "lowerSeismoDepth"),
    ]
}
_SLIP = "truncatedGRFromSlipAbsolute"


class Branch(NamedTuple):
    """It is taken if its set's uniform draw lies from `low` to `high`."""

    id: str
    kind: str
    model: Node
    owner: str
    low: float
    high: float


@dataclass(frozen=True)
class BranchSet:
    """Its branches hold only after one of `after`, and for `sources` or a `region`, if given."""

    kind: str
    branches: list[Branch]
    after: frozenset[str]
    sources: frozenset[str]
    region: str

    def concerns(self, source: str, region: str) -> bool:
        """Whether it changes this source."""
        named = source in self.sources or not self.sources
        return self.kind not in MODEL_KINDS and named and self.region in ("", region)


def branch_sets(tree: Node, kinds: Sequence[str] = ()) -> list[BranchSet]:
    """Those of a `logicTree` in order, which must be of the `kinds`, or else for sources."""
    sets: list[BranchSet] = []
    known = kinds or (*MODEL_KINDS, *_LAW_CHANGES, _SLIP, *_REPLACED, *_NUMBERS)
    nodes = [
        replace(n, owner=f"branch set {n.text('branchSetID')!r}")
        for n in tree.all("logicTreeBranchSet")
    ]
    for node in nodes:
        if (kind := node.text("uncertaintyType")) not in known:
            raise node.error(kind, f"is not supported; the kinds read are {', '.join(known)}")
    tree.refuse_unknown()
    for place, node in enumerate(nodes):
        kind, own = node.text("uncertaintyType"), node.children()
        weights = node.weights(
            "uncertaintyWeight", [b.one("uncertaintyWeight").number() for b in own]
        )
        branches = [
            Branch(branch.text("branchID"), kind, branch.one("uncertaintyModel"), str(place), *span)
            for branch, span in zip(own, pairwise(accumulate(weights, initial=0.0)), strict=True)
        ]
        after, sources = (
            frozenset(node.text(f"applyTo{n}").split()) for n in ("Branches", "Sources")
        )
        if unknown := after - {branch.id for earlier in sets for branch in earlier.branches}:
            raise node.error("applyToBranches", f"no earlier branch is called {min(unknown)!r}")
        sets.append(
            BranchSet(kind, branches, after, sources, node.text("applyToTectonicRegionType"))
        )
    return sets


def paths_to(sets: list[BranchSet], start: Branch, source: Node, region: str) -> list[list[Branch]]:
    """Every way through `start` that matters to a source, without the sets that do not."""
    own = [s.concerns(source.text("id"), region) for s in sets]
    needed = [concerns or place == int(start.owner) for place, concerns in enumerate(own)]
    for place in reversed(range(len(sets))):
        for earlier in range(place) if needed[place] else ():
            needed[earlier] |= any(b.id in sets[place].after for b in sets[earlier].branches)
    paths: list[list[Branch]] = [[]]
    for step in (s for s, used in zip(sets, needed, strict=True) if used):
        paths = [longer for path in paths for longer in _extended(path, step)]
        if len(paths) > _MOST_PATHS:
            raise source.error("logicTree", f"has more than {_MOST_PATHS:,} paths for one source")
    return [
        [branch if own[int(branch.owner)] else branch._replace(kind="") for branch in path]
        for path in paths
        if any(branch is start for branch in path)
    ]


def tree_path(path: Sequence[Branch]) -> TreePath:
    """What must be drawn for a path to hold; nothing for a branch that is the only one."""
    return tuple((b.owner, b.low, b.high) for b in path if b.high - b.low < 1 - 1e-12)


def changed(source: Node, path: Sequence[Branch]) -> tuple[Node, list[Callable[[Law], Law]]]:
    """The source's element on a path, and the changes to make to its Gutenberg-Richter law."""
    if any(branch.kind in (_SLIP, *_REPLACED, *_NUMBERS) for branch in path):
        source = replace(source, element=deepcopy(source.element))
    for place, branch in enumerate(path):
        if branch.kind == _SLIP:
            if shape_key(path[place:]) or any(b.kind in _LAW_CHANGES for b in path[:place]):
                cause = "must come after changes of geometry, and before those of a, b and maxMag"
                raise source.error(_SLIP, cause)
            law = source.one("truncGutenbergRichterMFD").element.attrib
            law |= {"aValue": "", **branch.model.one("faultActivityData").element.attrib}
        elif branch.kind in _NUMBERS:
            node, relative = source.one(_NUMBERS[branch.kind]), branch.kind.endswith("Relative")
            node.element.text = str(branch.model.number() + node.number() * relative)
        elif branch.kind in _REPLACED:
            old, new = (node.one(_REPLACED[branch.kind]).element for node in (source, branch.model))
            if old.tag == "areaGeometry":  # OpenQuake takes the outline and keeps the depths.
                old, new = old.find("Polygon"), new.find("Polygon")  # type: ignore[assignment]
            old[:], old.attrib = deepcopy(list(new)), dict(new.attrib)
    return source, [_law_change(branch) for branch in path if branch.kind in _LAW_CHANGES]


def shape_key(path: Sequence[Branch]) -> tuple[str, ...]:
    """The branches of a path that change a source's geometry."""
    return tuple(
        b.id for b in path if b.kind in _NUMBERS or _REPLACED.get(b.kind, LAWS[0]) not in LAWS
    )


def _extended(path: list[Branch], step: BranchSet) -> Iterator[list[Branch]]:
    if step.after and not any(branch.id in step.after for branch in path):
        yield path
    else:
        yield from ([*path, branch] for branch in step.branches if branch.high > branch.low)


def _law_change(branch: Branch) -> Callable[[Law], Law]:
    (count, change), values = _LAW_CHANGES[branch.kind], branch.model.numbers()
    if len(values) != count:
        raise branch.model.error(branch.kind, f"takes {count} numbers, not {len(values)}")
    return lambda law: change(*values, law)
