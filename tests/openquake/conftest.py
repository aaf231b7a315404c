"""Small NRML files. Every source lies near 0°N 0°E."""

from types import SimpleNamespace

import pytest


def document(inner):
    spaces = 'xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml"'
    return f"<nrml {spaces}>{inner}</nrml>"


def model(sources, group="", region="Active Shallow Crust", years=50):
    inner = f'<sourceGroup tectonicRegion="{region}" {group}>{sources}</sourceGroup>'
    return document(f'<sourceModel name="m" investigation_time="{years}">{inner}</sourceModel>')


def law(a=4.0, b=1.0, low=5.0, high=7.0):
    return f'<truncGutenbergRichterMFD aValue="{a}" bValue="{b}" minMag="{low}" maxMag="{high}"/>'


def point(name, magnitudes=None, lon=0.0, kind="point", place=None):
    place = place or f"<gml:Point><gml:pos>{lon} 0</gml:pos></gml:Point>"
    return f"""<{kind}Source id="{name}" name="n"><{kind}Geometry>{place}
<upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>20</lowerSeismoDepth></{kind}Geometry>
<magScaleRel>PointMSR</magScaleRel><ruptAspectRatio>1</ruptAspectRatio>{magnitudes or law()}
<nodalPlaneDist><nodalPlane probability="1" strike="0" dip="90" rake="0"/></nodalPlaneDist>
<hypoDepthDist><hypoDepth probability="1" depth="10"/></hypoDepthDist></{kind}Source>"""


def tree(*sets):
    """Each set is its kind, its further attributes, and branches as (id, text, weight)."""
    text = ""
    for place, (kind, attributes, *branches) in enumerate(sets):
        text += f'<logicTreeBranchSet uncertaintyType="{kind}" branchSetID="s{place}" {attributes}>'
        for name, value, weight in branches:
            text += f'<logicTreeBranch branchID="{name}"><uncertaintyModel>{value}'
            text += f"</uncertaintyModel><uncertaintyWeight>{weight}</uncertaintyWeight>"
            text += "</logicTreeBranch>"
        text += "</logicTreeBranchSet>"
    return document(f'<logicTree logicTreeID="t">{text}</logicTree>')


@pytest.fixture(scope="session")
def nrml():
    return SimpleNamespace(document=document, model=model, law=law, point=point, tree=tree)


@pytest.fixture
def write(tmp_path):
    """Writes files by name, and returns the path of the last."""

    def files(**texts):
        for name, text in texts.items():
            path = tmp_path / (f"{name}.ini" if name == "job" else f"{name}.xml")
            path.write_text(text, "utf-8")
        return path

    return files
