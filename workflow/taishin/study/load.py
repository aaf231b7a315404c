"""Reading a study file over the defaults."""

import difflib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from taishin.core.bundle import CONFIG
from taishin.core.errors import InputError
from taishin.study.document import Document, Place, full_width_faults, read_document
from taishin.study.keys import all_keys, paths_in
from taishin.study.schema import Study
from taishin.study.section import Section

DEFAULTS = CONFIG / "config.yaml"


def load_study(path: str | Path | None = None) -> Study:
    """The study in the file at `path`, or the default study."""
    study = _override(Study(), DEFAULTS)
    if path is None:
        return study
    try:
        return _override(study, Path(path))
    except InputError as error:
        if faults := full_width_faults(Path(path)):
            raise InputError("\n".join(map(str, [*faults, error]))) from error
        raise


def _override(base: Study, path: Path) -> Study:
    document = read_document(path)
    try:
        merged = _merge(base, _own_ground(_own_zoning(base, document.values)))
        study = Study.model_validate(merged, context={"folder": path.resolve().parent})
    except ValidationError as error:
        raise InputError("\n".join(_faults(error, document, path))) from error
    inherited = set(paths_in(base))
    for key, file in paths_in(study):
        if (key, file) not in inherited and not file.exists():
            line = document.line_of(tuple(key.split(".")))
            raise InputError(f"there is no file {file}", file=path, line=line, key=key)
    return study


def _merge(base: Section, given: Mapping[str, Any]) -> dict[str, Any]:
    """Sections merge key by key; any other value, a list or a mapping too, is replaced whole."""
    merged = dict(base)
    for key, value in given.items():
        nested = isinstance(merged.get(key), Section)
        if nested and isinstance(value, Mapping):
            merged[key] = _merge(merged[key], value)
        # A heading whose keys are all commented out reads as null.
        elif not (nested and value is None and not _may_be_null(base, key)):
            merged[key] = value
    return merged


def _own_zoning(base: Study, given: Mapping[str, Any]) -> Mapping[str, Any]:
    """The default zones give way to a study's own `zone`, and to zones of other names."""
    try:
        piers = {**(given.get("piers") or {})}
        own = {**(piers.get("zoning") or {})}
        names = {**(piers.get("code") or {})}.get("regional_factors")
        known = {**(base.piers.code.regional_factors if names is None else names)}.keys()
    except TypeError:  # Validation names what is misshapen.
        return given
    default = base.piers.zoning
    if "zone" in own or not known >= set(default.zones.values()):
        own.setdefault("zones", {})
    if default.zone not in known:
        own.setdefault("zone", None)
    return {**given, "piers": {**piers, "zoning": own}} if own else given


def _own_ground(given: Mapping[str, Any]) -> Mapping[str, Any]:
    """A ground class that a study states for its piers holds for its bridges too."""
    try:
        stated = {"ground_class": given["piers"]["ground_class"], **(given.get("bridges") or {})}
    except (KeyError, TypeError):
        return given
    return {**given, "bridges": stated} if stated["ground_class"] in ("I", "II", "III") else given


def _may_be_null(section: Section, key: str) -> bool:
    return type(None) in get_args(type(section).model_fields[key].annotation)


def _faults(error: ValidationError, document: Document, path: Path) -> Iterator[str]:
    faults = error.errors()
    places = [tuple(map(str, fault["loc"])) for fault in faults]
    for fault, place in zip(faults, places, strict=True):
        # A list whose items are all refused is also reported as too short.
        if fault["type"] == "too_short" and any(
            other[: len(place)] == place != other for other in places
        ):
            continue
        key = "".join(f"[{part}]" if part.isdecimal() else f".{part}" for part in place)
        line = document.line_of(place)
        yield str(InputError(fault_cause(fault, place), file=path, line=line, key=key[1:]))


def fault_cause(fault: ErrorDetails, place: Place) -> str:
    """What is wrong with a value, in the user's terms."""
    kind, given = fault["type"], fault["input"]
    if kind == "extra_forbidden":
        return f"unknown key; {_suggestion(place)}"
    if kind == "value_error":
        return fault["msg"].removeprefix("Value error, ")
    if kind == "missing":
        return "is required"
    shapes = {
        "tuple_type": "should be a list, in square brackets",
        "model_type": "should hold keys and values",
        "dict_type": "should hold keys and values",
        "path_type": "should be a file's path",
    }
    wanted = shapes.get(kind) or fault["msg"].removeprefix("Input ").replace("Tuple", "the list")
    return wanted if kind == "too_short" else f"{wanted}, not {given!r:.80}"


def _suggestion(place: Place) -> str:
    """The nearest key at this place, unless the key belongs to another section."""
    *parent, name = (part for part in place if not part.isdecimal() or part is place[-1])
    known = list(all_keys(Study))
    # Entries of a mapping have names of the user's choice, which the schema does not list.
    while parent and not any(key[:-1] == tuple(parent) for key in known):
        parent.pop()
    siblings = [key[-1] for key in known if key[:-1] == tuple(parent)]
    close = difflib.get_close_matches(name.lower(), siblings, n=1, cutoff=0.75)
    elsewhere = [".".join(key) for key in known if key[-1] == name]
    nearest = close or elsewhere or difflib.get_close_matches(name.lower(), siblings, 1, cutoff=0)
    return f"did you mean {' or '.join(nearest[:3])}?"
