"""The signs that plain numbers are not a history of acceleration."""

import re

import numpy as np

from taishin.core.arrays import Floats
from taishin.core.errors import InputError

_ACCELERATION = re.compile(r"(?i)acc|加速度|(?<![a-z])gal\b|/s(ec)?(\^?2|/s|\*\*2)|\(g\)")
_WORDS = (
    r"(?<![a-z])(vel(oc(ity|ities)?)?|dis(pl?|placements?)?)([xyz]|ns|ew|ud)?(?![a-z])"
    r"|(?<!加)速度|[変變]位|位移|(?<![a-z])kine\b|カイン"
)
_UNITS = r"[(\[] *[cm]?m *[)\]]|(?<![a-z])([cm]?m|in)[/_]s(ec)?(?! ?[\w/^*-])|_[cm]m$"
# What else a test or an analysis records against time.
_OTHERS = r"\b(force|load|strain|stress|pressure)\b|[(\[](kn|[km]pa)[)\]]|荷重|ひずみ|応力"
_INTEGRAL = re.compile(f"(?i){_WORDS}|{_UNITS}|{_OTHERS}")
_INTEGRAL_TITLE = re.compile(rf"(?i){_WORDS}|(unit|単位).{{0,9}}({_UNITS}|\bcm\b(?!/))")
# A title may give the peak velocity or the ground's without being about either.
_ASIDE = re.compile(r"(?im)^.*(wave vel|vs ?30|\bvs\b|pg[vd]|peak|max|最大|波速度).*")
_SPECTRAL = re.compile(
    r"(?i)^(period|freq(uency)?|psa|psv|s[avd])(?![a-z])"
    r"|^(固有)?(周期|週期|振動数|周波数|频率)|^f *\(hz"
)
_SPECTRUM = re.compile(r"(?i)spectr|スペクトル|[应應][谱譜]")
_FEWEST_CROSSINGS = 12


def is_integral(heading: str) -> bool:
    """Whether a column's heading is that of a velocity, a displacement or a force."""
    return bool(_INTEGRAL.search(heading))


def refuse_integral_title(title: str) -> None:
    """For numbers without a unit of their own, the title says what they are."""
    found = _INTEGRAL_TITLE.search(_ASIDE.sub("", title))
    if found and not _ACCELERATION.search(title):
        raise InputError(f"holds velocity or displacement, not acceleration: it says {found[0]!r}")


def refuse_end_mark(values: Floats, line: int) -> None:
    """A count or a -999 after the last sample would become the peak."""
    last, before = values[-1], values[-21:-1]
    if last % 1 == 0 and (values % 1).any() and abs(last) > max(9, 20 * abs(before).max(initial=0)):
        cause = f"{last:g} looks like a count or an end mark and not like motion; remove it"
        raise InputError(cause, line=line)


def refuse_spectrum_headings(headings: list[str], columns: list[Floats]) -> None:
    """A table by period or frequency. A column that changes sign is motion, as that of SA01 is."""
    for heading, values in zip(headings, columns, strict=True):
        if _SPECTRAL.search(heading) and values.min() >= 0:
            cause = f"is a spectrum, not an accelerogram: it has the column {heading[:60]!r}"
            raise InputError(cause)


def refuse_spectrum_values(values: Floats, title: str) -> None:
    """Shaking swings about its mean many times, however large its offset; a spectrum does not."""
    crossings = np.count_nonzero(np.diff(values > values.mean()))
    smooth = values.size >= 20 and 0 < crossings < _FEWEST_CROSSINGS
    if (values.min() > 0 and smooth and values.max() > 1.5 * values.min()) or (
        values.min() >= 0 and _SPECTRUM.search(title)
    ):
        raise InputError("looks like a spectrum, not an accelerogram: its values never change sign")
