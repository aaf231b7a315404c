"""The default study as commented YAML, and its keys as a list, both from the schema."""

import ast
import inspect
import os
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml
from pydantic_core import to_jsonable_python

from taishin.core.bundle import CONFIG
from taishin.study.keys import paths_in, sections_in
from taishin.study.schema import Study
from taishin.study.section import Section

_WIDTH = 100


@dataclass(frozen=True)
class Key:
    """A key, with its default. A section's heading is one too."""

    place: tuple[str, ...]
    meaning: str
    default: Any
    # The sections that the entries of a list or mapping, or an optional value, follow.
    entry_types: tuple[type[Section], ...] = ()

    @property
    def is_section(self) -> bool:
        """Whether further keys stand below it."""
        return isinstance(self.default, Section)


def keys_of(section: Section, place: tuple[str, ...] = ()) -> Iterator[Key]:
    """Every key of a section, in the schema's order."""
    for name, field in type(section).model_fields.items():
        value = getattr(section, name)
        if isinstance(value, Section):
            yield Key(
                (*place, name), meaning_of(type(section), name) or one_line(value.__doc__), value
            )
            yield from keys_of(value, (*place, name))
        else:
            types = tuple(sections_in(field.annotation))
            yield Key((*place, name), meaning_of(type(section), name), value, types)


def meaning_of(section: type[Section], name: str) -> str:
    """The docstring under a key. Pydantic could collect these, but at a cost to every run."""
    own = (_docstrings(base) for base in section.__mro__ if issubclass(base, Section))
    return one_line(next((found[name] for found in own if name in found), ""))


@cache
def _docstrings(section: type) -> dict[str, str]:
    (definition,) = ast.parse(textwrap.dedent(inspect.getsource(section))).body
    found = {}
    for key, below in pairwise(getattr(definition, "body", ())):
        match key, below:
            case ast.AnnAssign(target=ast.Name(id=name)), _:
                text = below.value if isinstance(below, ast.Expr) else None
                found[name] = str(text.value) if isinstance(text, ast.Constant) else ""
    return found


def one_line(text: str | None) -> str:
    """A docstring on one line."""
    return " ".join((text or "").split())


def plain(value: Any) -> Any:
    """A value as YAML holds it, with paths relative to the folder of the defaults."""
    if isinstance(value, Path):
        return Path(os.path.relpath(value, CONFIG)).as_posix()
    if isinstance(value, Section | Mapping):
        return {plain(key): plain(item) for key, item in dict(value).items()}
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    return (
        int(value) if isinstance(value, float) and value.is_integer() else to_jsonable_python(value)
    )


def defaults_text() -> str:
    """The text of `config/config.yaml`."""
    lines = [
        "# Every default. A study file overrides any of these keys; a list, or a mapping such as a",
        "# tectonic type's model weights, replaces the default whole. Paths are relative to the",
        "# file that gives them. `make docs` writes this file from the schema.",
    ]
    for key in keys_of(Study()):
        lines += _comment(key, "#") + _assignment(key)
    return "\n".join(lines) + "\n"


def starter_text(active: Mapping[str, str]) -> str:
    """A study that sets the `active` top-level keys, and shows the other defaults in comments."""
    lines = [
        "## A taishin study. Every key is optional, and its default is shown. To change one, take",
        '## the "# " off its line and off the headings above it. Paths are relative to this file.',
    ]
    for key in keys_of(Study()):
        lines += _comment(key, "##")
        name, indent = key.place[-1], "  " * (len(key.place) - 1)
        if ".".join(key.place) in active:
            lines.append(f"{name}: {active[name]}")
        elif not key.is_section and (bundled := [file.name for _, file in paths_in(key.default)]):
            example = "[FILE]" if isinstance(key.default, tuple) else "FILE"
            lines.append(f"## {indent}{name}: {example} replaces the bundled {', '.join(bundled)}")
        else:
            lines += [f"# {line}" for line in _assignment(key)]
    return "\n".join(lines) + "\n"


def _comment(key: Key, mark: str) -> list[str]:
    indent = "  " * (len(key.place) - 1)
    start = f"{indent}# " if mark == "#" else f"{mark} {indent}"
    gap = [""] if len(key.place) == 1 else []
    return gap + textwrap.wrap(key.meaning, _WIDTH, initial_indent=start, subsequent_indent=start)


def _assignment(key: Key) -> list[str]:
    name, indent = key.place[-1], "  " * (len(key.place) - 1)
    if key.is_section:
        return [f"{indent}{name}:"]
    value = plain(key.default)
    text = yaml.safe_dump(
        {name: value},
        default_flow_style=None if isinstance(value, list | dict) else False,
        sort_keys=False,
        allow_unicode=True,
        width=_WIDTH - 12 - len(indent),
    )
    return [indent + line for line in text.splitlines()]
