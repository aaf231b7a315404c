"""Parts of a study, named by dotted keys such as `hazard.periods_s`."""

from collections.abc import Collection, Iterator, Mapping
from functools import reduce
from pathlib import Path
from typing import Any, TypeVar, get_args

from taishin.study.section import Section

AnySection = TypeVar("AnySection", bound=Section)


def value_at(section: Section, key: str) -> Any:
    """The value of a dotted key."""
    return reduce(getattr, key.split("."), section)


def settings_in(section: Section) -> Iterator[str]:
    """Every dotted key that `value_at` takes."""
    for name, value in section:
        yield name
        if isinstance(value, Section):
            yield from (f"{name}.{key}" for key in settings_in(value))


def paths_in(value: object, key: str = "") -> Iterator[tuple[str, Path]]:
    """Every file that a value names, with the key that names it."""
    if isinstance(value, Path):
        yield key, value
    elif isinstance(value, Section | Mapping):
        for name, item in dict(value).items():
            yield from paths_in(item, f"{key}.{name}" if key else str(name))
    elif isinstance(value, tuple | list):
        for item in value:
            yield from paths_in(item, key)


def sections_in(annotation: Any) -> Iterator[type[Section]]:
    """The section types within a field's type."""
    if isinstance(annotation, type) and issubclass(annotation, Section):
        yield annotation
    for inner in get_args(annotation):
        yield from sections_in(inner)


def all_keys(annotation: Any, place: tuple[str, ...] = ()) -> Iterator[tuple[str, ...]]:
    """Every key of the sections within a type, those of a list's or mapping's entries too."""
    for section in sections_in(annotation):
        for name, field in section.model_fields.items():
            yield (*place, name)
            yield from all_keys(field.annotation, (*place, name))


def restricted(section: AnySection, keys: Collection[str]) -> AnySection:
    """A copy that has only `keys`, so that reading any other raises AttributeError."""
    copy = section.model_copy()
    for name, value in section:
        inner = [key.removeprefix(f"{name}.") for key in keys if key.startswith(f"{name}.")]
        if name in keys:
            continue
        if inner:
            vars(copy)[name] = restricted(value, inner)
        else:
            del vars(copy)[name]
    return copy
