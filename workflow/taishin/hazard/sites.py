"""The sites of a study, and their file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import shapely
from numpy.typing import ArrayLike

from taishin.core.arrays import Floats, Ints
from taishin.files.cells import BLANKS, TextTable
from taishin.files.ground_class import GroundClass, ground_classes
from taishin.files.headings import refuse_lookalikes, spellings
from taishin.files.vector import read_features

# What a site and a bridge both may state.
GROUND_COLUMNS = {
    "vs30_mps": spellings("vs30,avs30", "m/s,mps,m/sec,mps m/s"),
    "regional_factor": spellings("cz,地域別補正係数,regional factor", "cz"),
    "ground_class": ["地盤種別"],
}
# Other words for them, and what their cells then look like.
GROUND_WORDS = {
    "regional_factor": (
        "(reg|zon|area|seismic).*(fac|coef)|地[域区區].*[係系][数數]|^(factor|補正係数|(c(1|2|i|ii))?z)$",
        r"[0-4]?[.,]\d+|1",
    ),
    "ground_class": (
        "(ground|soil|site).*(class|type|cat)|地[盤盘].*(種|区分|分類)",
        r"(第|type|class)? ?(i{1,3}|[123])(種.*)?",
    ),
}
_COLUMNS = {
    "site": spellings("name,site name,site id,city,id,地点,地点名,都市,名称,地點,名稱,场地,橋梁名"),
    **GROUND_COLUMNS,
    "d1400_m": spellings("d1400,z1400,z1pt4", "m"),
}
# Wide enough for any ground, and narrow enough to catch km/s.
_RANGES = {"vs30_mps": (50, 4000), "regional_factor": (0.05, 5), "d1400_m": (0, 10_000)}


@dataclass(frozen=True)
class Sites:
    """Named places, in degrees.

    `regional_factor` is the design code's factor for the site's region, and `d1400_m` the depth to
    a shear-wave velocity of 1,400 m/s. Each is NaN where it is not given. `ground_classes` has the
    code's ground class of those sites, by name, for which it is given. `unused_columns` are the
    file's other headings.
    """

    names: tuple[str, ...]
    lon: Floats
    lat: Floats
    vs30_mps: Floats
    regional_factor: Floats
    ground_classes: Mapping[str, GroundClass] = field(default_factory=dict)
    d1400_m: Floats = field(default_factory=lambda: np.empty(0))
    unused_columns: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not len(self.d1400_m):
            object.__setattr__(self, "d1400_m", np.full(len(self), np.nan))

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, part: slice | Sequence[int] | Ints) -> "Sites":
        rows = np.arange(len(self))[part]
        names = tuple(map(self.names.__getitem__, rows.tolist()))
        classes = {name: self.ground_classes[name] for name in names if name in self.ground_classes}
        columns = (self.lon, self.lat, self.vs30_mps, self.regional_factor)
        lon, lat, vs30_mps, factors = (column[rows] for column in columns)
        return Sites(names, lon, lat, vs30_mps, factors, classes, self.d1400_m[rows])

    @classmethod
    def at(
        cls,
        lon: ArrayLike,
        lat: ArrayLike,
        vs30_mps: ArrayLike = 760.0,
        names: Sequence[str] | None = None,
        d1400_m: ArrayLike = np.nan,
    ) -> "Sites":
        """Sites from numbers, which broadcast together. Without names they are numbered from 1."""
        given = np.broadcast_arrays(lon, lat, vs30_mps, np.nan, d1400_m)
        columns = [column.astype(float).ravel() for column in given]
        count = len(columns[0])
        if names is not None and len(names) != count:
            raise ValueError(f"{len(names)} names for {count} sites")
        named = tuple(map(str, range(1, count + 1) if names is None else names))
        return cls(named, columns[0], columns[1], columns[2], columns[3], d1400_m=columns[4])


def read_sites(path: str | Path) -> Sites:
    """The sites in a CSV, xlsx or vector file, in its order."""
    features = read_features(Path(path), _COLUMNS, ("site", "vs30_mps"))
    table = features.table
    absent = {name: others for name, others in _COLUMNS.items() if name not in table}
    refuse_lookalikes(table, absent, GROUND_WORDS)
    for row, geometry in enumerate(features.geometries):
        if shapely.get_dimensions(geometry) or shapely.get_num_coordinates(geometry) != 1:
            raise table.error(
                row, "geometry", f"is a {geometry.geom_type}, but a site is one point"
            )
    lon, lat = shapely.get_coordinates(features.geometries).T.copy()
    vs30_mps, factors, d1400_m = (_in_range(table, column) for column in _RANGES)
    names = tuple(table.names("site"))
    classes = {name: at for name, at in zip(names, ground_classes(table), strict=True) if at}
    return Sites(names, lon, lat, vs30_mps, factors, classes, d1400_m, table.unread)


def count_sites(path: Path) -> int:
    """The number of sites in a file, which is checked in full."""
    return len(read_sites(path))


def _in_range(table: TextTable, column: str) -> Floats:
    values = table.numbers(column, () if column == "vs30_mps" else BLANKS)
    low, high = _RANGES[column]
    for row in np.flatnonzero((values < low) | (values > high)).tolist():
        raise table.error(row, column, f"{values[row]:g} is outside {low:g} to {high:g}")
    return values
