"""The fatigue oscillator from the study, and what its tables must say."""

from taishin.core.errors import InputError
from taishin.core.notes import Note, Text
from taishin.fatigue.backbone import Backbone
from taishin.fatigue.oscillator import FatigueOscillator
from taishin.study.fatigue import FatigueSettings, FatigueStructure

_ASSUMED = Note(
    "assumed",
    "fatigue_parameters_assumed",
    Text(
        "The default stiffness ratio, fracture ductility and period of the fatigue structure are "
        "assumed, since Minai gives his examples only in figures.",
        "低サイクル疲労の構造物の剛性比・準静的終局靱性率・固有周期の既定値は仮定である"
        "（南井の例題は図にのみ示されている）。",
    ),
)
_STABLE = Note(
    "assumed",
    "fatigue_stable_loop",
    Text("The fatigue structure's loop does not degrade.", "履歴特性の劣化は考慮しない。"),
)
UNSAFE = Note(
    "caution",
    "fatigue_theory_unsafe",
    Text(
        "Minai's equation 84 estimates the median fatigue life but is unsafe at high reliability, "
        "as it leaves out the scatter of damage and plastic drift. Design with the simulated "
        "figures.",
        "南井の式(84)は疲労寿命の中央値の推定にとどまり、損傷度のばらつきと塑性変形の片寄りを"
        "無視するため、安全の確率が高い領域では危険側となる。"
        "設計にはシミュレーションの値を用いること。",
    ),
)


def assumptions(given: FatigueStructure, period_s: float) -> list[Note]:
    """What is assumed of the structure; of the defaults, only if the study keeps one."""
    default = FatigueSettings()
    kept = (
        given.stiffness_ratio == default.structure.stiffness_ratio
        or given.fracture_ductility == default.structure.fracture_ductility
        or period_s == default.sa_period_s
    )
    return [_ASSUMED, _STABLE] if kept else [_STABLE]


def oscillator(given: FatigueStructure, key: str = "fatigue.structure") -> FatigueOscillator:
    """The library's form of the structure that the study describes under `key`."""
    try:
        backbone = Backbone(given.stiffness_ratio, given.backbone)
    except InputError as error:
        raise InputError(error.cause, key=key) from error
    return FatigueOscillator(backbone, **given.model_dump(exclude={"stiffness_ratio", "backbone"}))
