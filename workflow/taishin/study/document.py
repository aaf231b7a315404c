"""A YAML file as plain values, with the line of each key."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from taishin.core.bundle import CONFIG
from taishin.core.errors import InputError
from taishin.files.limits import MAX_NESTING, MAX_STUDY_VALUES
from taishin.files.text import check_decoded, read_text

Place = tuple[str, ...]

# What a Japanese keyboard types where YAML wants ASCII. In a name or a title each is fine.
_FULL_WIDTH = {
    r"^ *(- *)?\u3000|^[ -]*\w+(\u3000+:|: *\u3000)|: +[\w.]+\u3000+$|, *\u3000": (
        "a full-width space; use ordinary spaces"
    ),
    r"^ *\xa0|^[ -]*\w+:\xa0": "a no-break space; use ordinary spaces",
    r"(^[ -]*|[{,] *)(?a:\w+) *：|^[ -]*[^\s:]+：\s*($|[{\[])": (
        "a full-width colon; use an ordinary colon and a space"
    ),
    r"[\[{][^\]}]*[，、]": "a full-width comma; use an ordinary comma",
    r": +[［｛]": "a full-width bracket; use an ordinary one",
    r"[:,\[] *[\d.．－-]*[０-９．][\d.．]* *($|[,\]}])": "a full-width number; use ordinary digits",
}


@dataclass(frozen=True)
class Document:
    """The values of a file, and the line on which each key or list item starts."""

    values: dict[str, Any]
    lines: dict[Place, int]

    def line_of(self, place: Place) -> int | None:
        """The line of a key, or of the nearest key above it that the file has."""
        known = (place[:depth] for depth in range(len(place), 0, -1))
        return next((self.lines[key] for key in known if key in self.lines), None)


class _Loader(yaml.SafeLoader):
    """Reads scalars as YAML 1.2 does. In 1.1, `no` is false, `010` is eight and `1e-3` is text."""

    depth = 0

    def compose_node(self, parent: Any, index: Any) -> Any:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise yaml.YAMLError(f"nested more deeply than the limit of {MAX_NESTING} levels")
        node = super().compose_node(parent, index)
        self.depth -= 1
        return node


_Loader.yaml_implicit_resolvers = {}
for _tag, _pattern in {
    "null": r"~|null|",
    "bool": r"true|false",
    "int": r"[-+]?(0|[1-9][0-9]{0,99})",
    "float": r"[-+]?(?![0-9]+$)(\.[0-9]+|[0-9]+(\.[0-9]*)?)(e[-+]?[0-9]+)?",
    "merge": r"<<",
}.items():
    _Loader.add_implicit_resolver(
        f"tag:yaml.org,2002:{_tag}", re.compile(f"(?:{_pattern})$", re.IGNORECASE), None
    )


def read_document(path: Path) -> Document:
    """Read a YAML mapping. An empty file is an empty mapping."""
    text = "" if path.is_file() and not path.stat().st_size else read_text(path)
    lines: dict[Place, int] = {}
    try:
        # Comments are most of the defaults' text, and slow to scan. Their lines stay, blank.
        loader = _Loader(re.sub(r"(?m)^ *# .*$", "", text) if path.parent == CONFIG else text)
        root = loader.get_single_node()
        if root is not None:
            _index(root, (), lines, path)
        values = None if root is None else loader.construct_document(root)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        cause = ", ".join(filter(None, (error.context, error.problem)))
        raise InputError(f"is not valid YAML: {cause}", file=path, line=line) from error
    except yaml.YAMLError as error:
        raise InputError(f"is not valid YAML: {error}", file=path) from error
    if not isinstance(values, dict | None):
        raise InputError("should hold keys and values, such as `sites: sites.csv`", file=path)
    return Document(values or {}, lines)


def full_width_faults(path: Path) -> list[InputError]:
    """The likely cause of a file's other faults, since YAML takes these marks for plain text."""
    faults = []
    text = read_text(path) if path.is_file() and path.stat().st_size else ""
    for number, line in enumerate(text.split("\n"), 1):
        code = re.sub(r""""[^"]*"|'[^']*'|(^| )#.*""", "", line[:1000]).rstrip(" ")
        faults += [
            InputError(f"has {cause}", file=path, line=number)
            for pattern, cause in _FULL_WIDTH.items()
            if re.search(pattern, code)
        ]
    return faults[:10]


def _index(node: yaml.Node, place: Place, lines: dict[Place, int], path: Path) -> None:
    """Fill `lines`. Aliases are followed, so the limits hold for the document as it expands."""
    if len(lines) > MAX_STUDY_VALUES or len(place) > MAX_NESTING:
        cause = f"expands past the limit of {MAX_STUDY_VALUES:,} values or {MAX_NESTING} levels"
        raise InputError(cause, file=path)
    if isinstance(node, yaml.MappingNode):
        children = [(str(key.value), key, value) for key, value in node.value]
    elif isinstance(node, yaml.SequenceNode):
        children = [(str(index), item, item) for index, item in enumerate(node.value)]
    else:
        children = []
        check_decoded(node.value, path, node.start_mark.line + 1)
    for name, start, child in children:
        here, line = (*place, name), start.start_mark.line + 1
        if here in lines:
            cause = f"is given twice; it is also on line {lines[here]}"
            raise InputError(cause, file=path, line=line, key=".".join(here))
        lines[here] = line
        _index(child, here, lines, path)
