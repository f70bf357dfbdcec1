"""networkx's node-link JSON."""

from __future__ import annotations

import json
import re
from array import array
from collections.abc import Callable
from functools import cache, partial
from typing import Any, NoReturn

from qls.arch.errors import quoted
from qls.arch.formats.graph_file import GraphFile, Span
from qls.arch.formats.json_faults import explain_fault
from qls.arch.formats.node_table import NodeTable
from qls.arch.graph import Architecture
from qls.arch.nodes import NODE_HINT, Node, as_node

_FORM = "write the file with `json.dump(networkx.node_link_data(graph), file)`"
# The key that gives each away.
_OTHER_FORMS = {
    "adjacency": "networkx's adjacency JSON",
    "children": "networkx's tree JSON",
    "elements": "Cytoscape JSON",
    "coupling_map": "a Qiskit backend's configuration",
}
_MOST_KEYS = 4
_PUNCTUATION = re.compile(r"[\s,:]*")
# Only finds where values end, so it keeps no objects.
_DECODER = json.JSONDecoder(object_hook=lambda _: None)


def read(file: GraphFile) -> Architecture:
    return _table(file).build()


def find(file: GraphFile, architecture: Architecture, location: int) -> Span | None:
    return _table(file).find(architecture.name(location))


def _table(file: GraphFile) -> NodeTable:
    document = _parse(file)
    for key, kind in _OTHER_FORMS.items() if not {"links", "edges"} & document.keys() else ():
        if key in document:
            file.fail(_member(file, key), f"this is {kind}, not node-link JSON", _FORM)
    if "links" in document and "edges" in document:
        file.fail(_member(file, "links"), 'there are both "links" and "edges"', "keep only one")
    edges_key = "links" if "links" in document else "edges"
    ids = _fields(file, document, "nodes", ("id",))
    ends = _fields(file, document, edges_key, ("source", "target"))
    file.stop_if_faulty()
    directed = range(len(ends) // 2 if document.get("directed") else 0)
    return NodeTable(
        file, ids, ends, directed, _item_spans(file, "nodes"), _item_spans(file, edges_key)
    )


def _parse(file: GraphFile) -> dict[str, Any]:
    try:
        document: dict[str, Any] = json.loads(file.text, object_hook=partial(_compact, {}))
    except json.JSONDecodeError as error:
        span, cause, hint = explain_fault(error)
        file.fail(span, f"this is not valid JSON: {cause}", hint or _FORM)
    except RecursionError:
        _fail_too_deep(file)
    except ValueError:
        file.fail(file.line_at(0), "this JSON holds a number that is too long", _FORM)
    return document


def _compact(known: dict[Node, Node], item: dict[str, Any]) -> dict[str, Any]:
    """Replaces each id or end with one shared `Node`, or None. Sharing halves the memory."""
    for field in ("id", "source", "target"):
        if field in item:
            node = as_node(item[field])
            item[field] = None if node is None else known.setdefault(node, node)
    return item


def _fields(
    file: GraphFile, document: dict[str, Any], key: str, fields: tuple[str, ...]
) -> list[Node]:
    """The nodes that `fields` hold, for each item of the list `key` in turn."""
    items = document.get(key)
    if not isinstance(items, list):
        wanted = '"edges" or "links"' if key == "edges" else f'"{key}"'
        problem = f"this JSON has no list called {wanted}"
        if key in document:
            problem = f'"{key}" must be a list, in square brackets'
        elif document:
            problem += f"; its keys include {', '.join(map(quoted, list(document)[:_MOST_KEYS]))}"
        file.fail(_member(file, key), problem, _FORM)
    span_of = _item_spans(file, key)
    nodes = []
    for index, item in enumerate(items):
        for field in fields:
            if not isinstance(item, dict) or field not in item:
                file.report(span_of(index), f'this item of "{key}" has no "{field}"', _FORM)
                break
            node = item[field]
            if node is None:
                file.report(span_of(index), f'this "{field}" cannot name a location', NODE_HINT)
                break
            nodes.append(node)
    return nodes


# `json` keeps no positions, so the functions below walk the valid text again to find one.


def _member(file: GraphFile, key: str) -> Span:
    """The value of `key` in the outer object, or else that object's opening brace."""
    text = file.text
    brace = text.index("{")
    found = Span(brace, brace + 1)
    offset = _skip_punctuation(text, brace + 1)
    while text[offset] != "}":
        name, offset = _DECODER.raw_decode(text, offset)
        start = _skip_punctuation(text, offset)
        end = _end_of_value(file, start)
        if name == key:
            found = Span(start, end)
        offset = _skip_punctuation(text, end)
    return found


def _item_spans(file: GraphFile, key: str) -> Callable[[int], Span]:
    @cache
    def starts() -> array[int]:
        result = array("q")
        offset = _skip_punctuation(file.text, _member(file, key).start + 1)
        while file.text[offset] != "]":
            result.append(offset)
            offset = _skip_punctuation(file.text, _end_of_value(file, offset))
        return result

    return lambda index: Span(starts()[index], _end_of_value(file, starts()[index]))


def _end_of_value(file: GraphFile, start: int) -> int:
    try:
        return _DECODER.raw_decode(file.text, start)[1]
    except RecursionError:
        _fail_too_deep(file)


def _fail_too_deep(file: GraphFile) -> NoReturn:
    file.fail(file.line_at(0), "this JSON is nested too deeply", _FORM)


def _skip_punctuation(text: str, offset: int) -> int:
    match = _PUNCTUATION.match(text, offset)
    return match.end() if match else offset
