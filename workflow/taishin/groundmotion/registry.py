"""The ground-motion models by name."""

from pathlib import Path
from typing import Any, cast

from taishin.core.errors import InputError
from taishin.groundmotion.boore2014 import Boore2014
from taishin.groundmotion.lin2009 import Lin2009
from taishin.groundmotion.lin_lee2008 import LinLee2008
from taishin.groundmotion.model import GroundMotionModel
from taishin.groundmotion.morikawa_fujiwara2013 import MorikawaFujiwara2013
from taishin.groundmotion.morikawa_fujiwara2013_nied import MorikawaFujiwara2013Nied
from taishin.groundmotion.names import Tectonic, model_fault
from taishin.groundmotion.parker2020 import Parker2020
from taishin.groundmotion.sadigh1997 import Sadigh1997
from taishin.groundmotion.si_midorikawa1999 import SiMidorikawa1999
from taishin.groundmotion.tabulated import TabulatedModel
from taishin.groundmotion.tatsumi1985 import Tatsumi1985, Tatsumi1985Scatter
from taishin.groundmotion.zhao2006 import Zhao2006

MODELS: dict[str, type[GroundMotionModel]] = {
    model.name: model
    for model in (
        Zhao2006,
        MorikawaFujiwara2013,
        MorikawaFujiwara2013Nied,
        SiMidorikawa1999,
        Parker2020,
        Boore2014,
        Sadigh1997,
        LinLee2008,
        Lin2009,
        Tatsumi1985,
        Tatsumi1985Scatter,
    )
}


def ground_motion_model(name: str, tectonic: str = "crustal", **options: Any) -> GroundMotionModel:
    """The named model for one tectonic type; `options` go to its class.

    A name that ends in `.npz` is the path of a table.
    """
    if name.endswith(".npz"):
        return TabulatedModel(Path(name), cast(Tectonic, tectonic), name)
    if fault := model_fault(name, tectonic):
        raise InputError(fault)
    return MODELS[name](cast(Tectonic, tectonic), **options)
