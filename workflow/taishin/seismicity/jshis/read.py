"""A download as sources: its faults, and the earthquakes without one as cells and regions."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from taishin.core.errors import InputError
from taishin.core.japan import JAPAN
from taishin.seismicity.discrete import Discrete
from taishin.seismicity.grids import Grid, GridSource
from taishin.seismicity.jshis.download import RAKES_DEG, Download, JshisOptions
from taishin.seismicity.jshis.faults import fault_sources, region_ruptures
from taishin.seismicity.jshis.files import ANY, DIP, KM, MAG, PLACE, STRIKE
from taishin.seismicity.scaling import Scaling
from taishin.seismicity.sources import Plane, Source
from taishin.seismicity.surface_sources import ListedSource
from taishin.seismicity.validate import catalog_depths_km

# Assumed, in the files' own scale, for the zones that have no file of larger earthquakes.
USUAL_M_MAX = {"crust": 7.3, "plate": 7.5}
_STEP = 0.1
_CODE = r"([A-Z]+_[A-Z0-9]+)_(CRUST|INTER|INTRA)"
# Outlines, ratios and plates only served to make the cells' rates, and so did their parts.
_NOT_NEEDED = ("AREA_SHP", "RATIO", "PLATE")
_PARTS = ("_FR_SS", "_FR_MM", "_SC_SS", "_SC_MM", "_SL_SS", "_SL_MM")


def read_jshis(folder: Path, options: JshisOptions) -> tuple[Source, ...]:
    """Every source of the national model in a folder. The first carries the notes."""
    download = Download(folder, options)
    regions = list(_regions(download))
    starts = {source.id.removesuffix("_LARGE"): source.magnitudes.m_min for source in regions}
    sources = [*fault_sources(download), *_cells(download, starts), *regions]
    names = [source.id for source in sources]
    if not sources or len(set(names)) < len(names):
        twice = [name for name in names if names.count(name) > 1]
        raise InputError(f"lists {twice[0]} twice" if twice else "holds no source", file=folder)
    for key, given, known in (
        ("patterns", options.patterns, names),
        ("m_max", options.m_max, [*USUAL_M_MAX, *(set(names) - starts.keys()), *download.kinds]),
    ):
        for name in given.keys() - set(known):
            raise InputError("applies to no source of the download", key=f"jshis.{key}.{name}")
    download.remark("jshis_rake", "")
    for code in download.kinds:
        if code not in download.used_codes:
            download.remark("jshis_missing", code)
    for name in sorted(download.unread):
        if not name.startswith(_NOT_NEEDED) and not name.endswith(_PARTS):
            download.remark("jshis_unread", download.files[name].name)
    return (replace(sources[0], notes=download.notes(), covers=JAPAN), *sources[1:])


def _regions(download: Download) -> Iterator[Source]:
    """The larger earthquakes of a zone of cells. Their rates are cumulative within each domain."""
    for match, rows in download.take(rf"SHP_TYPE4_{_CODE}_\d+"):
        kind, common = download.kind(rows, [match[1]], match[2])
        domains, count = map(rows.count, rows.fields(3)[1:3])
        _, mags, above, of_bins = rows.block(count, (ANY, MAG, (0, 1e3), ANY)).T
        rates = above - np.r_[above[1:] * (of_bins[1:] == of_bins[:-1]), 0]
        if rates.min() < 0:
            raise rows.error("the cumulative frequencies rise with the magnitude")
        surfaces, ruptures = region_ruptures(rows, domains, of_bins, RAKES_DEG[kind.tectonic])
        name, magnitudes = match[0].removeprefix("SHP_TYPE4_"), Discrete.of(kind.mw(mags), rates)
        yield ListedSource(
            id=f"{name}_LARGE",
            magnitudes=magnitudes,
            surfaces=surfaces,
            ruptures=ruptures,
            **common,
        )


def _cells(download: Download, starts: dict[str, float]) -> Iterator[Source]:
    """One grid for each zone. A magnitude m has the rate N(m) − N(m + 0.1), as in the regions."""
    for match, rows in download.take(rf"ACT_{_CODE}_CV_(SM|MM)"):
        if match[3] == "MM" and match[0].replace("_MM", "_SM") in download.files:
            continue
        kind, common = download.kind(rows, [match[1]], match[2])
        spans = (*PLACE, (0, 1e3), (0.1, 3), (0, 10), (0, 999), (0, KM[1]), STRIKE, DIP)
        cells = rows.block(None, spans)
        cells = cells[cells[:, 5] > 0]
        if kind.circular:
            download.remark("jshis_level_ruptures", match[1])
        for zone in np.unique(cells[:, 8]):
            name = f"{match[1]}_{match[2]}_{zone:02.0f}"
            lon, lat, rate, b, m_min, _, depth_km = cells[cells[:, 8] == zone, 3:10].T
            if name in starts:
                m_max = starts[name] - _STEP
            else:
                given = USUAL_M_MAX | dict(download.options.m_max)
                usual = "crust" if kind.tectonic == "crustal" else "plate"
                m_max = next(given[key] for key in (name, match[1], usual) if key in given)
                download.remark("jshis_m_max", f"{match[1]} ({m_max:g})")
            mags = np.arange(m_min.min(), max(m_max, m_min.min()) + _STEP / 2, _STEP)
            excess = mags - m_min[:, None]
            rates = (rate * (1 - 10 ** (-b * _STEP)))[:, None] * 10 ** (-b[:, None] * excess)
            yield GridSource.of(
                Grid(lon, lat, rates * (excess > -1e-6), depth_km),
                kind.mw(mags),
                id=name,
                # Utsu's area is 10^(M − 4) km².
                scaling=Scaling("peer", 1.0),
                rupture="finite" if kind.circular else "point",
                planes=(Plane(RAKES_DEG[kind.tectonic], dip_deg=0),),
                catalog_depths_km=catalog_depths_km(
                    kind.tectonic, [depth_km.min(), depth_km.max()]
                ),
                **common,
            )
