"""The ground-motion models as a study configures them.

A rule that builds one declares the keys `hazard.model_options`, `hazard.model_tables` and
`tatsumi.model`, and the files `DATA / "groundmotion"`.
"""

from typing import Any, cast

from taishin.groundmotion.fourier import McGuire1978
from taishin.groundmotion.mcguire_table import read_mcguire_table
from taishin.groundmotion.model import GroundMotionModel
from taishin.groundmotion.names import Tectonic
from taishin.groundmotion.registry import ground_motion_model
from taishin.groundmotion.tabulated import TabulatedModel
from taishin.groundmotion.tatsumi1985 import EstevaDuration, IidaDepth
from taishin.study.schema import Study
from taishin.study.tatsumi import TatsumiModelSettings


def build_model(study: Study, name: str, tectonic: str) -> GroundMotionModel:
    """The named model for one tectonic type, with the study's options."""
    if name in study.hazard.model_tables:
        return TabulatedModel(study.hazard.model_tables[name], cast(Tectonic, tectonic), name)
    options: dict[str, Any] = {}
    if name == "boore2014":
        options = {"region": study.hazard.model_options.boore_region}
    elif name == "morikawa_fujiwara2013":
        chosen = study.hazard.model_options
        options = {
            "z1400_m": chosen.morikawa_z1400_m,
            "component_ratio": chosen.morikawa_component_ratio,
        }
    elif name == "morikawa_fujiwara2013_nied":
        chosen = study.hazard.model_options
        options = {
            "z1400_m": chosen.morikawa_z1400_m,
            "component_ratio": chosen.nied_component_ratio,
        }
    elif name.startswith("tatsumi1985"):
        options = tatsumi_options(study.tatsumi.model)
    return ground_motion_model(name, tectonic, **options)


def tatsumi_options(settings: TatsumiModelSettings) -> dict[str, Any]:
    """The arguments of `Tatsumi1985` and `Tatsumi1985Scatter`."""
    depth = settings.depth
    options: dict[str, Any] = {
        "crossings": settings.crossings,
        "duration": EstevaDuration(**dict(settings.duration)),
        "depth": None if depth.from_source else IidaDepth(depth.per_mag, depth.offset),
    }
    if settings.fourier_table:
        table = read_mcguire_table(settings.fourier_table)
        options["fourier"] = McGuire1978(table, settings.soft_below_mps)
    return options
