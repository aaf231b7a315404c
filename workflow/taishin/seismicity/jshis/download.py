"""What a download says of its earthquakes as a whole, and what it leaves to be assumed."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from taishin.core.arrays import Floats
from taishin.core.errors import InputError
from taishin.core.notes import Note, NoteKind, Text, listed
from taishin.seismicity.jshis.files import Rows, download_files
from taishin.seismicity.sources import Tectonic

_TECTONICS: dict[str, Tectonic] = {"1": "crustal", "2": "interface", "3": "slab"}
_PHILIPPINE = re.compile(r"CPHL|ANNKI|ASGMI|AKNTO|BHGN|YNG|BAKND|CNAN|_PHL")
# Assumed, for the models that ask: the files give no rake.
RAKES_DEG = {"crustal": 0.0, "interface": 90.0, "slab": 0.0}

_REMARKS: dict[str, tuple[NoteKind, str, str]] = {
    "jshis_missing": (
        "warning",
        "The J-SHIS download lacks the rates or the shapes of {names}, so the hazard leaves them "
        "out. Download the files that are missing.",
        "J-SHIS のファイルに {names} の発生確率または断層形状がないため、ハザードに含めていない。"
        "不足するファイルを入手すること。",
    ),
    "jshis_other_case": (
        "warning",
        "The download lacks the case that jshis.case asks for, so the other is used: {names}. "
        "The maximum case can give several times the average's hazard beside an active fault.",
        "jshis.case で指定したケースのファイルがないため、もう一方のケースを用いた：{names}。"
        "活断層の近くでは、最大ケースのハザードは平均ケースの数倍になることがある。",
    ),
    "jshis_equal_patterns": (
        "assumed",
        "The download has no weights for the rupture patterns of {names}. Each geometry is taken "
        "as equally likely, and as a cycle's only earthquake; see jshis.patterns.",
        "{names} の発生パターンの重みはファイルにない。各震源域は等確率で、1サイクルに1つだけ"
        "発生するとした（jshis.patterns を参照）。",
    ),
    "jshis_m_max": (
        "assumed",
        "The download has no greatest magnitude for the cells of {names}; see jshis.m_max.",
        "{names} の最大マグニチュードはファイルになく、仮定値である（jshis.m_max を参照）。",
    ),
    "jshis_poisson": (
        "assumed",
        "The download gives joint or mixed probabilities for {names}. Each is taken as Poisson, at "
        "the rate that gives its published probability in 50 years.",
        "{names} は連動または複合モデルの確率で与えられている。"
        "公表された50年発生確率と等価なポアソン過程とした。",
    ),
    "jshis_published_chance": (
        "assumed",
        "The published probability of {names} in 50 years is not what the recurrence beside it "
        "gives. The probability holds, as a Poisson rate.",
        "{names} の50年発生確率は、併記された活動間隔から求めた値と一致しない。"
        "公表された確率と等価なポアソン過程とした。",
    ),
    "jshis_renewal_part": (
        "assumed",
        "The maximum case stands in for the average, so {names} take only the renewal that it "
        "lists, and not its higher probability. jshis.case: maximum takes that.",
        "平均ケースの代わりに最大ケースのファイルを用いたため、{names} は記載された更新過程のみに"
        "よるとし、それより高い公表確率は用いていない（jshis.case: maximum で用いる）。",
    ),
    "jshis_share_of_cycles": (
        "assumed",
        "{names} break alone in only a share of their cycles: that which gives the published "
        "probability in 50 years.",
        "{names} は、活動の一部でのみ単独で破壊するとした。"
        "その割合は公表された50年発生確率による。",
    ),
    "jshis_rake": (
        "assumed",
        "The download gives no rake. It is taken as reverse on an interface, and as strike-slip "
        "elsewhere.",
        "すべり角はファイルにない。プレート間地震は逆断層、その他は横ずれ断層とした。",
    ),
    "jshis_successive": (
        "assumed",
        "The successive earthquakes of {names} each take their place independently.",
        "{names} の続発する地震の位置は、それぞれ独立とした。",
    ),
    "jshis_level_ruptures": (
        "assumed",
        "The circular ruptures of {names} are taken as level squares of the same area.",
        "{names} の円形断層は、同じ面積の水平な正方形とした。",
    ),
    "jshis_unread": (
        "assumed",
        "These files of the download are not used: {names}.",
        "次のファイルは用いていない：{names}。",
    ),
}


@dataclass(frozen=True)
class JshisOptions:
    """As the study's section `jshis` describes them."""

    case: Literal["average", "maximum"] = "average"
    m_max: Mapping[str, float] = field(default_factory=dict)
    patterns: Mapping[str, str] = field(default_factory=dict)


class Kind(NamedTuple):
    """How the national model treats the earthquakes of one code."""

    tectonic: Tectonic
    circular: bool
    converted: bool
    pacific: bool

    def mw(self, magnitudes: ArrayLike) -> Floats:
        """A negative magnitude is Mw already. A positive one is Mj, which may need converting."""
        mj = np.asarray(magnitudes, dtype=np.float64)
        return np.where(mj < 0, -mj, 0.78 * mj + 1.08 if self.converted else mj).round(6)


class Download:
    """A folder's files by name, with a record of those taken and of what was assumed."""

    def __init__(self, folder: Path, options: JshisOptions) -> None:
        self.folder, self.options, self.files = folder, options, download_files(folder)
        self.unread, self.used_codes = set(self.files), set[str]()
        self._remarks: dict[str, list[str]] = {}
        self.kinds: dict[str, list[Kind]] = {}
        if "ATTENUATION_FORMULA" not in self.files:
            raise InputError("has no ATTENUATION_FORMULA file, which gives the types", file=folder)
        for _, rows in self.take("ATTENUATION_FORMULA"):
            for code, *flags in rows:
                if len(flags) != 4 or flags[0] not in _TECTONICS or flags[2] not in ("1", "2"):
                    raise rows.error("needs an earthquake code and its four type codes")
                kind = Kind(_TECTONICS[flags[0]], flags[1] == "2", flags[2] == "2", flags[3] == "1")
                self.kinds.setdefault(code, []).append(kind)

    def take(self, pattern: str) -> Iterator[tuple[re.Match[str], Rows]]:
        """The files whose names match."""
        for name, path in sorted(self.files.items()):
            if match := re.fullmatch(pattern, name):
                self.unread.discard(name)
                yield match, Rows(path)

    def take_case(self, pattern: str) -> Iterator[Rows]:
        """As `take`, where `{}` is the case. The other case stands in for one that is absent."""
        wanted, other = ("AVR", "MAX") if self.options.case == "average" else ("MAX", "AVR")
        for match, rows in self.take(pattern.format("(AVR|MAX)")):
            if match[1] == other:
                if match[0].replace(other, wanted, 1) in self.files:
                    continue
                if "AGR1" not in match[0]:  # The minor faults have only an average case.
                    self.remark("jshis_other_case", match[0])
            yield rows

    def kind(self, rows: Rows, codes: list[str], part: str = "") -> tuple[Kind, dict[str, Any]]:
        """That of the first of the codes that has one, and what it gives a source.

        `part` holds INTER or INTRA, for a code with earthquakes of both types.
        """
        code = next((code for code in codes if code in self.kinds), codes[0])
        kinds = self.kinds.get(code, [])
        if len(kinds) > 1:
            kinds = [kind for kind in kinds if (kind.tectonic == "slab") == ("INTRA" in part)]
        if not kinds:
            raise rows.error(f"{code} is not in the ATTENUATION_FORMULA file")
        self.used_codes |= {*codes}
        plate = "philippine" if _PHILIPPINE.search(code + part) else "pacific" * kinds[0].pacific
        common = {"tectonic": kinds[0].tectonic, "plate": plate * (kinds[0].tectonic != "crustal")}
        return kinds[0], common | {"evidence": "published", "basis": f"J-SHIS, {rows.path.name}"}

    def remark(self, code: str, name: str) -> None:
        """Record that one of the notes holds for something."""
        self._remarks.setdefault(code, []).append(name)

    def notes(self) -> tuple[Note, ...]:
        """All that was recorded."""
        notes = []
        for code, names in self._remarks.items():
            (kind, en, ja), some = _REMARKS[code], listed(list(dict.fromkeys(names)), 8)
            notes.append(Note(kind, code, Text(en.format(names=some.en), ja.format(names=some.ja))))
        return tuple(notes)
