"""Elements of NRML, and all the names that are known. Any other is refused, never skipped."""

import math
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np

from taishin.core.arrays import Floats
from taishin.core.errors import InputError
from taishin.files.markup import parse_xml
from taishin.files.text import read_text
from taishin.seismicity.properties import RANGES

LAWS = (
    "truncGutenbergRichterMFD",
    "incrementalMFD",
    "arbitraryMFD",
    "YoungsCoppersmithMFD",
    "alternativeCharacteristicMFD",
)
SURFACES = (
    "simpleFaultGeometry",
    "complexFaultGeometry",
    "planarSurface",
    "kiteSurface",
    "griddedSurface",
)
_LAW, _LAYER = " ".join(LAWS), "upperSeismoDepth lowerSeismoDepth"
_NAMED = "id name tectonicRegion tom"
_SIZE = "magScaleRel ruptAspectRatio aspectRatioFunction"
_SPREAD = f"{_SIZE} nodalPlaneDist hypoDepthDist"
_EVENT = "magnitude rake hypocenter"
# Each element's attributes, and the elements that it may hold. Any other holds only text.
_SOURCES = {
    "areaSource": (_NAMED, f"areaGeometry {_SPREAD} {_LAW}"),
    "pointSource": (_NAMED, f"pointGeometry {_SPREAD} {_LAW}"),
    "multiPointSource": (_NAMED, f"multiPointGeometry {_SPREAD} multiMFD"),
    "simpleFaultSource": (
        _NAMED,
        f"simpleFaultGeometry rake hypoDepthDist hypoList slipList {_SIZE} {_LAW}",
    ),
    "complexFaultSource": (_NAMED, f"complexFaultGeometry rake {_SIZE} {_LAW}"),
    "kiteFaultSource": (_NAMED, f"kiteSurface simpleFaultGeometry rake {_SIZE} {_LAW}"),
    "characteristicFaultSource": (_NAMED, f"surface rake {_LAW}"),
    "nonParametricSeismicSource": (
        "id name tectonicRegion rup_weights",
        "singlePlaneRupture multiPlanesRupture simpleFaultRupture complexFaultRupture "
        "griddedRupture",
    ),
    "multiFaultSource": ("id name tectonicRegion", "faults multiPlanesRupture"),
}
_ELEMENTS = {
    **_SOURCES,
    "sourceModel": ("name investigation_time", " ".join(["sourceGroup", *_SOURCES])),
    "sourceGroup": (
        "id name tectonicRegion src_interdep rup_interdep srcs_weights grp_probability cluster tom",
        " ".join(_SOURCES),
    ),
    "geometryModel": ("name investigation_time", "section"),
    "section": ("id name", "planarSurface kiteSurface"),
    # `discretization` and `spacing` size OpenQuake's own meshes, which are not needed here.
    "areaGeometry": ("discretization", f"Polygon {_LAYER}"),
    "pointGeometry": ("", f"Point {_LAYER}"),
    "multiPointGeometry": ("", f"posList {_LAYER}"),
    "simpleFaultGeometry": ("spacing", f"LineString dip {_LAYER}"),
    "complexFaultGeometry": ("spacing", "faultTopEdge intermediateEdge faultBottomEdge"),
    # The corners decide a plane's strike and dip.
    "planarSurface": ("strike dip spacing", "topLeft topRight bottomLeft bottomRight"),
    "kiteSurface": ("", "profile"),
    "griddedSurface": ("", "posList"),
    "surface": ("", " ".join(SURFACES)),
    "Polygon": ("", "exterior interior"),
    **dict.fromkeys(["exterior", "interior"], ("", "LinearRing")),
    "Point": ("", "pos"),
    **dict.fromkeys(["LinearRing", "LineString"], ("", "posList")),
    **dict.fromkeys(
        ["faultTopEdge", "intermediateEdge", "faultBottomEdge", "profile"], ("", "LineString")
    ),
    **dict.fromkeys(
        ["topLeft", "topRight", "bottomLeft", "bottomRight", "hypocenter"], ("lon lat depth", "")
    ),
    "nodalPlaneDist": ("", "nodalPlane"),
    "nodalPlane": ("probability strike dip rake", ""),
    "hypoDepthDist": ("", "hypoDepth"),
    "hypoDepth": ("probability depth fixedDipFrac", ""),
    "hypoList": ("", "hypo"),
    "hypo": ("alongStrike downDip weight", ""),
    # The direction of slip matters only to models of directivity, and none can be used here.
    "slipList": ("", "slip"),
    "slip": ("weight", ""),
    "aspectRatioFunction": ("", "type mag_points"),
    "mag_points": ("", "mag_point"),
    "mag_point": ("mag aratio", ""),
    "truncGutenbergRichterMFD": ("aValue bValue minMag maxMag slipRate rigidity", ""),
    "incrementalMFD": ("minMag binWidth", "occurRates"),
    "arbitraryMFD": ("", "occurRates magnitudes"),
    "YoungsCoppersmithMFD": (
        "minMag bValue binWidth characteristicMag characteristicRate totalMomentRate",
        "",
    ),
    "alternativeCharacteristicMFD": (
        "minMag maxMag bGR bAC deltaMagAC gamma totalRate refMagGR rateRefGR refMagAC rateRefAC",
        "",
    ),
    "multiMFD": (
        "kind size",
        "a_val b_val min_mag max_mag bin_width occurRates magnitudes lengths",
    ),
    "singlePlaneRupture": ("probs_occur", f"{_EVENT} planarSurface"),
    # Some files give such a rupture a scaling, on which its whole surfaces do not depend.
    "multiPlanesRupture": (
        "probs_occur",
        f"{_EVENT} {_SIZE} planarSurface kiteSurface sectionIndexes",
    ),
    "simpleFaultRupture": ("probs_occur", f"{_EVENT} simpleFaultGeometry"),
    "complexFaultRupture": ("probs_occur", f"{_EVENT} complexFaultGeometry"),
    "griddedRupture": ("probs_occur", f"{_EVENT} griddedSurface"),
    "sectionIndexes": ("indexes", ""),
    "faults": ("", "fault"),
    "fault": ("tag indexes", ""),
    "logicTree": ("logicTreeID", "logicTreeBranchingLevel logicTreeBranchSet"),
    "logicTreeBranchingLevel": ("branchingLevelID", "logicTreeBranchSet"),
    "logicTreeBranchSet": (
        "branchSetID uncertaintyType applyToBranches applyToSources applyToTectonicRegionType",
        "logicTreeBranch",
    ),
    "logicTreeBranch": ("branchID", "uncertaintyModel uncertaintyWeight"),
    "uncertaintyModel": (
        "",
        "incrementalMFD areaGeometry simpleFaultGeometry complexFaultGeometry surface "
        "faultActivityData",
    ),
    "faultActivityData": ("slipRate rigidity", ""),
    "siteModel": ("", "site"),
}
_KNOWN = {tag: tuple(frozenset(names.split()) for names in both) for tag, both in _ELEMENTS.items()}
_TEXT_ONLY = (frozenset[str](), frozenset[str]())
_WEIGHT_TOLERANCE = 1e-3


@dataclass(slots=True)
class Node:
    """An element, with errors that name its file and `owner`, such as its source."""

    element: Element
    path: Path
    owner: str = ""

    @classmethod
    def read(cls, path: Path, *tags: str) -> "Node":
        """The one element of an NRML file, which must be one of `tags`."""
        root = parse_xml(read_text(path), path)
        if len(root) != 1 or root[0].tag not in tags:
            found = ", ".join(f"<{child.tag}>" for child in root) or "nothing"
            raise InputError(f"holds {found}, not one <{'> or <'.join(tags)}>", file=path)
        return cls(root[0], path)

    @property
    def tag(self) -> str:
        """Without its namespace."""
        return self.element.tag

    def error(self, name: str, cause: str) -> InputError:
        """The error for a child or an attribute."""
        return InputError(cause, file=self.path, key=", ".join(filter(None, (self.owner, name))))

    def text(self, attribute: str | None = None) -> str:
        """An attribute, or else the element's text; empty if there is none."""
        return ((self.element.get(attribute) if attribute else self.element.text) or "").strip()

    def children(self, *tags: str) -> list["Node"]:
        """Those with any of the tags, or else all. A source's errors name it from here on."""
        chosen = (child for child in self.element if not tags or child.tag in tags)
        return [
            Node(
                c,
                self.path,
                f"source {c.get('id', '')!r}" if c.tag.endswith("Source") else self.owner,
            )
            for c in chosen
        ]

    def all(self, tag: str) -> list["Node"]:
        """At any depth."""
        return [Node(element, self.path, self.owner) for element in self.element.iter(tag)]

    def one(self, *tags: str) -> "Node":
        """The only element, at any depth, with any of the tags."""
        found = [element for tag in tags for element in self.element.iter(tag)]
        if len(found) != 1:
            raise self.error(" or ".join(tags), f"appears {len(found)} times, not once")
        return Node(found[0], self.path, self.owner)

    def numbers(self, attribute: str | None = None) -> list[float]:
        """Those of an attribute, or else of the element's text."""
        text = self.text(attribute)
        try:
            values = list(map(float, text.split()))
        except ValueError:
            values = []
        if not values or not all(map(math.isfinite, values)):
            cause = f"{text[:60]!r} is not numeric" if text else "is missing"
            raise self.error(attribute or self.tag, cause)
        return values

    def number(self, attribute: str | None = None, like: str | tuple[float, float] = "") -> float:
        """A single number, within a range or that of the property `like`."""
        value, *more = self.numbers(attribute)
        low, high = RANGES.get(like, (-math.inf, math.inf)) if isinstance(like, str) else like
        if more or not low <= value <= high:
            cause = f"must be one number from {low:g} to {high:g}, not {self.text(attribute)[:60]}"
            raise self.error(attribute or self.tag, cause)
        return value

    def weights(self, name: str, values: list[float]) -> tuple[float, ...]:
        """Weights that add up to 1, with their rounding taken out."""
        total = math.fsum(values)
        if min(values, default=0) < 0 or abs(total - 1) > _WEIGHT_TOLERANCE + 1e-12:
            raise self.error(name, f"the weights must be positive and add up to 1, not {total:g}")
        return tuple(value / total for value in values)

    def places(self, columns: int, least: int) -> Floats:
        """The longitude, latitude and perhaps depth of at least so many points."""
        named = "lon" in self.element.attrib
        node = self if named else self.one("posList", "pos")
        values = (
            [node.number(name) for name in ("lon", "lat", "depth")] if named else node.numbers()
        )
        if len(values) % columns or len(values) < columns * least:
            parts = "longitude and latitude" if columns == 2 else "longitude, latitude and depth"
            raise self.error(self.tag, f"needs the {parts} of at least {least} points")
        points = np.reshape(values, (-1, columns))
        if (np.abs(points) > (360, 90, 800)[:columns]).any():
            raise self.error(self.tag, "is not on the Earth; longitude and latitude may be swapped")
        return points

    def refuse_unknown(self) -> None:
        """Raise for the first element or attribute within this one that is not known."""
        for parent in self.element.iter():
            attributes, children = _KNOWN.get(parent.tag, _TEXT_ONLY)
            if parent.get("tom", "PoissonTOM") != "PoissonTOM":
                raise self._about(parent, "tom", f"{parent.get('tom')} is not supported")
            if parent.get("cluster", "false").lower() != "false":
                raise self._about(parent, "cluster", "clusters of ruptures are not supported")
            for name in parent.keys():  # noqa: SIM118
                # GML's own identifiers carry a namespace, and no meaning for the hazard.
                if name not in attributes and not name.endswith("}id"):
                    raise self._about(parent, name, f"is not a known attribute of <{parent.tag}>")
            for child in parent:
                if child.tag not in children:
                    known = ", ".join(sorted(children)) or "only text"
                    raise self._about(
                        child, child.tag, f"is not supported; <{parent.tag}> holds {known}"
                    )

    def _about(self, element: Element, name: str, cause: str) -> InputError:
        sources = (e for e in self.element.iter() if e.tag.endswith("Source"))
        owners = [f"source {s.get('id', '')!r}" for s in sources if element in s.iter()]
        return Node(element, self.path, owners[0] if owners else self.owner).error(name, cause)
