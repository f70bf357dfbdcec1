"""GraphML, read with expat: networkx's reader gives no lines and makes up undeclared nodes."""

from __future__ import annotations

from array import array
from typing import NoReturn
from xml.parsers import expat

from qls.arch.formats.graph_file import GraphFile, Span
from qls.arch.formats.node_table import NodeTable
from qls.arch.graph import Architecture
from qls.arch.nodes import NODE_HINT, Node, as_node

_FORM = "write the file with `networkx.write_graphml(graph, path)`"
_MAX_DEPTH = 1000


def read(file: GraphFile) -> Architecture:
    return _Reader(file).read().build()


def find(file: GraphFile, architecture: Architecture, location: int) -> Span | None:
    return _Reader(file).read().find(architecture.name(location))


class _Reader:
    def __init__(self, file: GraphFile) -> None:
        self.file = file
        # XML allows nothing before its declaration, but people leave blank lines there.
        body = file.text.lstrip()
        self.start = len(file.text) - len(body)
        self.data = body.encode(errors="surrogatepass")
        self.parser = expat.ParserCreate("utf-8")
        self.open_tags: list[str] = []
        self.has_graph = False
        self.is_directed = False
        self.directed = array("i")
        self.ids: list[Node] = []
        self.ends: list[Node] = []
        self.node_offsets = array("q")
        self.edge_offsets = array("q")

    def read(self) -> NodeTable:
        self.parser.StartElementHandler = self._open
        self.parser.EndElementHandler = lambda _: self.open_tags.pop()
        self.parser.StartDoctypeDeclHandler = self._check_doctype
        try:
            self.parser.Parse(self.data, True)
        except expat.ExpatError as error:
            problem = f"this is not valid XML: {expat.ErrorString(error.code)}"
            self.file.fail(self._span(max(self.parser.ErrorByteIndex, 0)), problem, _FORM)
        self.file.stop_if_faulty()
        return NodeTable(
            self.file,
            self.ids,
            self.ends,
            self.directed,
            lambda index: self._span(self.node_offsets[index]),
            lambda index: self._span(self.edge_offsets[index]),
        )

    def _check_doctype(
        self, name: str, system_id: str | None, public_id: str | None, has_subset: int
    ) -> None:
        # Entities can expand without bound or name other files, and only a DOCTYPE declares them.
        self._fail("GraphML with a DOCTYPE is not read", "remove the `<!DOCTYPE ...>` part")

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        parent = self.open_tags[-1] if self.open_tags else ""
        self.open_tags.append(tag)
        if len(self.open_tags) > _MAX_DEPTH:
            self._fail("this XML is nested too deeply", _FORM)
        if not parent and tag != "graphml":
            self._fail("this XML is not GraphML", _FORM)
        if tag not in ("graph", "node", "edge", "hyperedge") or "data" in self.open_tags:
            return
        if tag != "graph":
            if parent != "graph":
                self._fail(f"this {tag} is not directly inside `<graph>`", _FORM)
            self._open_graph_member(tag, attributes)
        else:
            if self.has_graph:
                self._fail("the file holds a second or nested graph", "keep one flat graph")
            self.is_directed = attributes.get("edgedefault") == "directed"
            self.has_graph = True

    def _open_graph_member(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "node":
            self.node_offsets.append(self.parser.CurrentByteIndex)
            self.ids.append(self._attribute(attributes, "id"))
        elif tag == "edge":
            if attributes.get("directed", self.is_directed) in (True, "true", "1"):
                self.directed.append(len(self.edge_offsets))
            self.edge_offsets.append(self.parser.CurrentByteIndex)
            self.ends.append(self._attribute(attributes, "source"))
            self.ends.append(self._attribute(attributes, "target"))
        else:
            self._report("hyperedges are not read", "join locations two at a time with `<edge>`")

    def _attribute(self, attributes: dict[str, str], name: str) -> str:
        if name not in attributes:
            self._report(f"this {self.open_tags[-1]} has no `{name}`", _FORM)
        elif as_node(attributes[name]) is None:
            self._report(f"this `{name}` cannot name a location", NODE_HINT)
        return attributes.get(name, "")

    def _report(self, problem: str, hint: str) -> None:
        self.file.report(self._span(self.parser.CurrentByteIndex), problem, hint)

    def _fail(self, problem: str, hint: str) -> NoReturn:
        self.file.fail(self._span(self.parser.CurrentByteIndex), problem, hint)

    def _span(self, byte_offset: int) -> Span:
        """The span runs from a place in `data` to the end of its tag."""
        start = self.start + len(self.data[:byte_offset].decode(errors="ignore"))
        return Span(start, self.file.text.find(">", start) + 1)
