"""What must hold for any input to the decoder and the graph readers. The fuzzer uses it too."""

import re

from qls.arch.errors import ArchError
from qls.arch.formats.detection import find_location, graph_errors, parse_graph
from qls.arch.graph import Architecture, NamedGraph
from qls.arch.shape import grid_positions
from qls.base.files import UnreadableError, decode
from qls.base.limits import LimitError

_PROGRAM = "let ψ = init(l0) in // 補助 é\r\nfree ψ\n"
SEEDS = {
    "decode": [
        *(_PROGRAM.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        _PROGRAM.encode("cp932", "ignore"),
        _PROGRAM.encode("cp1252", "ignore"),
    ],
    "text": [
        b"l0 l1 l2 l3\nl0 l1\nl0 l2\nl1 l3\nl2 l3\n",
        '# chip\r\n0,1,"ψ"\r\n\r\n0\t1 # edge\r\n1;\xa0"ψ"'.encode(),
        b"QrAr00\nrrXrMY\n",
        b"# chip\n  QrQ # top\n\n  rrr",
    ],
    "json": [
        b'{"directed": false, "nodes": [{"id": 0},\n{"id": "a"}],\n'
        b'"links": [{"source": 0, "target": "a"}]}',
        b'{"nodes":[{"id":[0,0]},{"id":[0,1]},{"id":[1,1]}],'
        b'"edges":[{"source":[0,0],"target":[0,1]},{"source":[1,1],"target":[0,1]}]}',
    ],
    "graphml": [
        b'<?xml version="1.0" encoding="utf-8"?>\n<graphml><graph edgedefault="undirected">\n'
        b'<node id="0"><data key="d">x</data></node><node id="a"/>\n'
        b'<edge source="0" target="a"/></graph></graphml>',
        b'<graphml><graph><node id="(0, 0)"/><node id="(1, 0)"/>'
        b'<edge source="(0, 0)" target="(1, 0)" directed="false"/></graph></graphml>',
    ],
}


def check_decoding(data: bytes) -> None:
    try:
        source = decode(data)
    except UnreadableError as error:
        assert error.message.isprintable()
        return
    assert source.encode(source.text) == data
    if not source.encoding.startswith(("utf-16", "utf-32")):
        assert source.text.encode("ascii", "ignore") == bytes(byte for byte in data if byte < 128)


def check_graph_text(text: str) -> None:
    lines = re.split(r"\r\n|\r|\n", text.lstrip("\ufeff"))
    errors = graph_errors(text, None)
    for error in errors:
        assert 1 <= error.line <= len(lines)
        assert 1 <= error.column < error.end_column <= len(lines[error.line - 1]) + 2
        assert (error.message + error.hint).isprintable()
        assert len(error.message) < 250
    try:
        graph = parse_graph(text, None)
    except ArchError as error:
        assert (error.message, error.column) == (errors[0].message, errors[0].column)
        return
    except LimitError:
        assert errors
        return
    assert not errors
    if graph.size > 2000:
        return
    for location in [location for location in range(graph.size) if graph.exists(location)][:5]:
        assert graph.index(graph.name(location)) == location
        assert find_location(text, graph, location)
    grid_positions(graph)
    if isinstance(graph, NamedGraph) and text.lstrip("\ufeff").lstrip()[0] not in "{<":
        assert (graph.names, edges_of(graph)) == _read_edge_list_naively(lines)


def edges_of(graph: Architecture) -> set[frozenset[str]]:
    return {
        frozenset((graph.name(location), graph.name(other)))
        for location in range(graph.size)
        for other in graph.neighbours(location)
    }


def _read_edge_list_naively(lines: list[str]) -> tuple[list[str], set[frozenset[str]]]:
    def name(word: str) -> str:
        word = word.strip('"')
        number = re.fullmatch(r"([0-9]+)(\.0)?", word)
        return f"l{int(number[1])}" if number else word

    rows = [re.sub("[,;]", " ", line.partition("#")[0]).split() for line in lines]
    names, *edges = [list(map(name, row)) for row in rows if row]
    assert all(len(edge) == 2 for edge in edges)
    return list(dict.fromkeys(names)), set(map(frozenset, edges))
