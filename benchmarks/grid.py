"""A gridded model the size of Japan's: 37,000 point sources at 53 sites, from an NRML file."""

import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.harness import Row, best_cpu_s, report
from taishin.api import HazardModel, Sites, hazard_curves, read_sources
from taishin.hazard.curves import Axes
from taishin.hazard.disaggregation import disaggregate
from taishin.hazard.uncertainty import break_down

_POINT = """<pointSource id="p{k}" name="p{k}"><pointGeometry>
<gml:Point><gml:pos>{lon:.2f} {lat:.2f}</gml:pos></gml:Point>
<upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>20</lowerSeismoDepth>
</pointGeometry><magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio>
<truncGutenbergRichterMFD aValue="{a:.3f}" bValue="{b:.2f}" minMag="5" maxMag="7.5"/>
<nodalPlaneDist><nodalPlane probability="0.5" strike="0" dip="90" rake="0"/>
<nodalPlane probability="0.5" strike="45" dip="45" rake="90"/></nodalPlaneDist><hypoDepthDist>
<hypoDepth probability="0.5" depth="5"/><hypoDepth probability="0.5" depth="12"/></hypoDepthDist>
</pointSource>"""


def source_model(count: int) -> str:
    """Invented cells 0.1° apart, each with its own a and b."""
    random, side = np.random.default_rng(0), round(count**0.5)
    points = (
        _POINT.format(k=k, lon=128 + k % side / 10, lat=27 + k // side / 10, a=a, b=b)
        for k, (a, b) in enumerate(random.uniform([1, 0.8], [2, 1.0], (count, 2)))
    )
    group = f'<sourceGroup tectonicRegion="Active Shallow Crust">{"".join(points)}</sourceGroup>'
    return f'<nrml xmlns:gml="http://www.opengis.net/gml"><sourceModel>{group}</sourceModel></nrml>'


def rows() -> Iterator[Row]:
    """CPU time in the library, for one period and one model."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "grid.xml")).write_text(source_model(37_000))
        start = time.process_time()
        model = HazardModel(read_sources(path), {"crustal": {"zhao2006": 1}})
        assert len(model.gathered) == 1
        yield Row("Reading 37,000 point sources", time.process_time() - start, "CPU s")
    sites = Sites.at(*np.random.default_rng(1).uniform([131, 31], [144, 43], (53, 2)).T, 400)
    axes = Axes([1.0], [0.05], np.geomspace(0.001, 5, 24))
    for name, work in {
        "Their curves at 53 sites": lambda: hazard_curves(model, sites, [1.0], axes.levels_g),
        "Their fractiles": lambda: break_down(model, sites, axes),
        "Their disaggregation": lambda: disaggregate(model, sites, [1.0], np.full((53, 1, 1), 0.1)),
    }.items():
        yield Row(name, best_cpu_s(work, 2), "CPU s", 10, True)


if __name__ == "__main__":
    sys.exit(report(rows()))
