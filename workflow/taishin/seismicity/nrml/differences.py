"""Sources that are taken as written, where OpenQuake would make something else of them."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from taishin.core.notes import Note, Text, listed
from taishin.seismicity.nrml import geometry
from taishin.seismicity.nrml.node import Node
from taishin.seismicity.sources import Source
from taishin.seismicity.surface_sources import FloatingSource, ListedSource
from taishin.seismicity.surfaces import steps_km

DIFFERENCES = {
    "kite_overflows": Text(
        "Some ruptures of {names} are wider or longer than their kite fault. They keep their "
        "rates, whereas OpenQuake leaves them out and can give a hazard several times lower.",
        "{names} には、カイト断層より幅または長さの大きい破壊がある。その発生率は保持した。"
        "OpenQuake はこれを除くため、ハザードが数分の1になることがある。",
    ),
    "kite_uneven": Text(
        "The profiles of {names} differ in length. A straight edge joins their ends, whereas "
        "OpenQuake cuts the fault to the shorter; rates beside it can differ twofold.",
        "{names} の断面は長さが異なる。下端どうしを直線で結んだが、OpenQuake は短い方に合わせて"
        "断層を切るため、近傍の超過頻度は2倍程度異なることがある。",
    ),
    "polygon_holes": Text(
        "The holes in the polygons of {names} have no earthquakes, whereas OpenQuake fills them.",
        "{names} の多角形の穴には地震を置いていない。OpenQuake は穴を無視する。",
    ),
    "multi_point_changes": Text(
        "{names} take every change on a path of the logic tree, whereas OpenQuake 3.26 gives a "
        "multi-point source only the last.",
        "{names} にはロジックツリーの経路上の変更をすべて適用した。"
        "OpenQuake 3.26 は多点震源に最後の変更のみを適用する。",
    ),
}
_UNEVEN = 1.1


def differences(node: Node, source: Source, changes: int = 0) -> Iterator[str]:
    """The keys of `DIFFERENCES` that hold for a source with so many changes to its magnitudes."""
    if node.tag == "areaSource" and node.all("interior"):
        yield "polygon_holes"
    if node.tag == "multiPointSource" and changes > 1:
        yield "multi_point_changes"
    kites = node.tag == "multiFaultSource" or node.all("kiteSurface")
    if kites and isinstance(source, ListedSource | FloatingSource):
        widths_km = (steps_km(s.mesh.swapaxes(0, 1)).sum(axis=1) for s in source.surfaces)
        if any(own.max() > _UNEVEN * own.min() for own in widths_km):
            yield "kite_uneven"
    if node.tag == "kiteFaultSource":
        mesh, (mags, rates) = geometry.surfaces(node)[0].mesh, source.magnitudes.bins()
        sizes_km = source.scaling.dimensions_km(mags[rates > 0], node.one("rake").number(), np.inf)
        room_km = (steps_km(lines).sum(axis=1).max() for lines in (mesh, mesh.swapaxes(0, 1)))
        if any((size > room).any() for size, room in zip(sizes_km, room_km, strict=True)):
            yield "kite_overflows"


def difference_notes(names: Mapping[str, Sequence[str]]) -> Iterator[Note]:
    """One for each kind of difference, from the ids of its sources."""
    for code, ids in names.items():
        text, some = DIFFERENCES[code], listed(list(dict.fromkeys(ids)))
        yield Note(
            "assumed", code, Text(text.en.format(names=some.en), text.ja.format(names=some.ja))
        )
