"""JSON and XML from users, within the limit of nesting and with no entity ever expanded."""

import io
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError, fromstring

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from taishin.core.errors import InputError
from taishin.files.limits import MAX_NESTING

_TOO_DEEP = f"is nested more deeply than the limit of {MAX_NESTING} levels"


def parse_json(text: str, path: Path) -> Any:
    """The value of a JSON document."""
    outside_strings = re.sub(r'"(?:[^"\\]++|\\.)*+"?', "", text)
    marks = np.frombuffer(re.sub(r"[^\[\]{}]+", "", outside_strings).encode(), np.uint8)
    if np.cumsum(np.where(np.isin(marks, list(b"[{")), 1, -1)).max(initial=0) > MAX_NESTING:
        raise InputError(_TOO_DEEP, file=path)
    try:
        return json.loads(text)
    except ValueError as error:
        cause, line = getattr(error, "msg", error), getattr(error, "lineno", None)
        raise InputError(f"is not valid JSON: {cause}", file=path, line=line) from error


def xml_elements(text: str, path: Path) -> Iterator[Element]:
    """Each element as it closes, the root last, with the namespaces taken off the tags.

    A reader of a large file calls `clear()` on the elements that it has finished with.
    """
    depth = 0
    try:
        for event, element in ElementTree.iterparse(io.StringIO(text.lstrip()), ("start", "end")):
            depth += 1 if event == "start" else -1
            if depth > MAX_NESTING:
                raise InputError(_TOO_DEEP, file=path)
            if event == "end":
                element.tag = element.tag.rpartition("}")[2]
                yield element
    except DefusedXmlException as error:
        raise InputError("declares XML entities, which are never expanded", file=path) from error
    except ParseError as error:
        raise InputError(f"is not valid XML: {error}", file=path) from error


def parse_xml(text: str, path: Path) -> Element:
    """The root of an XML document; see `xml_elements`."""
    # Only a document type can declare entities. Without one the parser in C is safe, and quicker.
    if "<!DOCTYPE" not in text:
        with suppress(ParseError):
            level = [root := fromstring(text.lstrip())]
            for _ in range(MAX_NESTING):
                for element in level:
                    element.tag = element.tag.rpartition("}")[2]
                if not (level := [child for element in level for child in element]):
                    return root
    *_, root = xml_elements(text, path)
    return root
