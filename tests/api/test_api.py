"""The public API, which must keep working in every later release."""

import networkx as nx
import pytest

import qls
from support.lsp import JOINED_GRAPH, PAIR, UNSAFE


def test_the_public_names():
    assert qls.__all__ == [
        "Cost",
        "Diagnostic",
        "Related",
        "Result",
        "Run",
        "Schedule",
        "__version__",
        "check",
        "check_file",
        "draw",
        "import_circuit",
        "run",
        "stats",
        "stats_file",
    ]
    assert all(getattr(qls, name) for name in qls.__all__)


def test_a_graph_is_a_networkx_graph_a_grid_or_a_path(tmp_path):
    (tmp_path / "chip.txt").write_text(JOINED_GRAPH)
    for arch in nx.path_graph(3), nx.grid_2d_graph(1, 3), "3x1", tmp_path / "chip.txt":
        assert qls.check(PAIR, arch=arch) == qls.Result("safe", ())
    assert qls.check(PAIR, arch=nx.empty_graph(3)).verdict == "unsafe"
    assert qls.check(PAIR).verdict == "unchecked"


def test_a_result_gives_places_from_one(tmp_path):
    (tmp_path / "a.qls").write_text(UNSAFE)
    result = qls.check_file(tmp_path / "a.qls")
    assert result == qls.check(UNSAFE)
    (error,) = result.diagnostics
    assert (error.code, error.severity, error.line, error.column) == (
        "unreachable-merge",
        "error",
        4,
        29,
    )
    assert error.related == (qls.Related(4, 5, 4, 6, "`c` blocks the way at l1"),)


def test_bad_input_is_a_result_and_a_wrong_type_is_an_exception(tmp_path):
    for result, code in (
        (qls.check(PAIR, arch=nx.DiGraph([(0, 1)])), "bad-arch"),
        (qls.check_file(tmp_path / "missing.qls"), "unreadable"),
    ):
        assert (result.verdict, result.diagnostics[0].code) == ("unchecked", code)
    with pytest.raises(TypeError, match="check_file"):
        qls.check(tmp_path)
    with pytest.raises(TypeError, match="networkx"):
        qls.check(PAIR, arch=(3, 1))


def test_dir_lists_the_api_and_no_module():
    assert [name for name in dir(qls) if name[0] != "_"] == sorted(
        set(qls.__all__) - {"__version__"}
    )
