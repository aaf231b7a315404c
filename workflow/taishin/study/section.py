"""What the sections of the study file have in common.

Sections hold values and their checks, and no behaviour: a job is rerun when a value it uses
changes, not when a schema module does. They import no numerical library, so that a run with
nothing to do starts quickly.
"""

from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationInfo

from taishin.core.bundle import CONFIG


class Section(BaseModel):
    """A block of keys. A key's docstring is its comment in `config.yaml` and in the manual."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        validate_default=True,
        allow_inf_nan=False,
    )


def _beside_the_study(path: Path, info: ValidationInfo) -> Path:
    folder: Path = info.context["folder"] if info.context else CONFIG
    return (folder / path.expanduser()).resolve()


def _sorted_once(values: tuple[float, ...]) -> tuple[float, ...]:
    repeated = sorted({value for value in values if values.count(value) > 1})
    if repeated:
        raise ValueError(f"{repeated[0]:g} is listed more than once")
    return tuple(sorted(values))


StudyPath = Annotated[Path, AfterValidator(_beside_the_study)]
Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Probability = Annotated[float, Field(gt=0, lt=1)]

# The values along one axis of a table: at least one, none twice, put in rising order.
Axis = AfterValidator(_sorted_once)
Positives = Annotated[tuple[Positive, ...], Field(min_length=1), Axis]
NonNegatives = Annotated[tuple[NonNegative, ...], Field(min_length=1), Axis]
Probabilities = Annotated[tuple[Probability, ...], Field(min_length=1), Axis]
