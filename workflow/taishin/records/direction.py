"""What the name of a component says about its direction."""

import re
import unicodedata

# These say nothing of the direction, and are often joined to it: AccZ, UDcomp.
_FILLER = re.compile(r"^(ACCELERATION|ACCEL|ACC|COMP|DIR|CH)(?=.)|(?<=.)(ACCEL|ACC|COMP|DIR|AXIS)$")
# Three letters are a SEED channel, perhaps with a location code; one digit is KiK-net's sensor.
_VERTICAL = re.compile(
    r"(UD|DU|UP|U|DO?WN|DN|UPDOWN|V|VER|VRT|VERT|VERTI[CK][A-Z]+|Z)\d?|(\d\d)?[A-Z][HLNG]Z\d{0,2}"
    r"|.*(上下|鉛直|垂直|[竖豎][向直]).*"
)
_HORIZONTAL = re.compile(
    r"(0|\d{2,3})(DEG)?|[NS]\d\d[EW]|(NS|SN|EW|WE|[NSEWXYLTH]|LN|TR|FN|FP)\d?"
    r"|(\d\d)?[A-Z][HLNG][NE12](\d\d)?|NORTH(SOUTH)?|SOUTH|EAST(WEST)?|WEST|HORIZONTAL|LONG|TRAN"
    r"|.*(南北|[東东]西|水平|橋軸).*"
)
_TITLE_VERTICAL = re.compile(
    r"(?i)(?<![a-z])(vertical|u-?d|up-down)(?![a-z])|上下|鉛直|垂直|[竖豎]向"
)
_TITLE_HORIZONTAL = re.compile(r"(?i)(?<![a-z])(horizontal|n-?s|e-?w)(?![a-z])|南北|[東东]西|水平")
_LABELLED = re.compile(
    r"(?i)(?:\b(?:comp(?:onent)?|dir(?:ection)?|orientation|channel)|成分|方向)\.? *[:=] *([\w-]+)"
)


def is_vertical(component: str) -> bool | None:
    """True for names such as `UD`, `UP` and `acc_z`, False for `NS` or `090`, otherwise None."""
    name = unicodedata.normalize("NFKC", component).upper()
    words = re.findall(
        r"[A-Z\d]+|[^\W_A-Z\d]+", re.sub(r"\bU[-/.]D|(?<=_)U-D", "UD", name, flags=re.A)
    )
    latin = "".join(filter(str.isascii, words))
    # Alone, Az is the acceleration along z; among other words it may be an azimuth.
    spellings = [_FILLER.sub("", word) for word in (re.sub("^A(?=[XYZ]$|UD$)", "", latin), *words)]
    if any(_VERTICAL.fullmatch(word) for word in spellings):
        return True
    return False if any(_HORIZONTAL.fullmatch(word) for word in spellings) else None


def component_in(title: str) -> str:
    """The component that a title or a comment names; empty if it names none, or both kinds."""
    plain = unicodedata.normalize("NFKC", title)
    if (labelled := _LABELLED.search(plain)) and is_vertical(labelled[1]) is not None:
        return labelled[1]
    vertical = _TITLE_VERTICAL.search(
        re.sub(r"(?i)vertical array|鉛直アレ|上下[水線部]", "", plain)
    )
    return vertical[0] if vertical and not _TITLE_HORIZONTAL.search(plain) else ""
