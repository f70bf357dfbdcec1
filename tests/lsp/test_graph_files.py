import pytest

from support.lsp import JOINED_GRAPH, PAIR, SPLIT_GRAPH, Editor, codes, position


def expect_verdict(editor, uri, verdict):
    status = editor.received("qls/status", uri=uri, verdict=verdict)
    editor.unread.clear()
    return status


@pytest.mark.parametrize(
    ("name", "arch_line"), [("graph.txt", ""), ("chip é.md", 'arch "sub/../chip é.md"\n')]
)
def test_unsaved_changes_count_until_the_graph_is_closed(editor, tmp_path, name, arch_line):
    (tmp_path / "sub").mkdir()
    (tmp_path / name).write_text(JOINED_GRAPH)
    program = editor.open(tmp_path / "a.qls", arch_line + PAIR)
    assert expect_verdict(editor, program, "safe")["archUri"] == (tmp_path / name).as_uri()

    graph = editor.open(tmp_path / name, JOINED_GRAPH, "markdown")
    editor.change(graph, "", (2, 0, 3, 0))
    expect_verdict(editor, program, "unsafe")
    editor.change(graph, "l1 l9\n", (2, 0, 2, 0))
    [error] = editor.diagnostics(graph)
    assert error["code"] == "bad-arch"
    assert error["range"] == {"start": position(2, 3), "end": position(2, 5)}
    status = expect_verdict(editor, program, "unchecked")
    assert (status["arch"], status["archUri"]) == (None, graph)

    editor.close(graph)
    expect_verdict(editor, program, "safe")


def test_changes_on_disk_count_without_a_watcher(editor, tmp_path):
    program = editor.open(tmp_path / "a.qls", PAIR)
    expect_verdict(editor, program, "unchecked")
    (tmp_path / "graph.txt").write_text(JOINED_GRAPH)
    expect_verdict(editor, program, "safe")
    (tmp_path / "graph.txt").write_text(SPLIT_GRAPH)
    expect_verdict(editor, program, "unsafe")
    (tmp_path / "graph.txt").unlink()
    expect_verdict(editor, program, "unchecked")


def test_a_graph_that_changes_during_the_first_check_is_not_missed(editor, tmp_path):
    graph = editor.open(tmp_path / "graph.txt", JOINED_GRAPH, "plaintext")
    program = editor.open(tmp_path / "a.qls", PAIR + "// hang")
    assert editor.result("test/stalled")
    editor.change(graph, SPLIT_GRAPH)
    editor.result("test/release")
    assert editor.status(program)["verdict"] == "unsafe"


def test_a_graph_is_followed_through_a_link(editor, tmp_path):
    (tmp_path / "chip.txt").write_text(JOINED_GRAPH)
    try:
        (tmp_path / "graph.txt").symlink_to("chip.txt")
    except OSError:
        pytest.skip("this account cannot make links")
    program = editor.open(tmp_path / "a.qls", PAIR)
    expect_verdict(editor, program, "safe")
    editor.open(tmp_path / "chip.txt", SPLIT_GRAPH, "plaintext")
    expect_verdict(editor, program, "unsafe")


def test_a_file_is_a_graph_only_while_a_program_names_it(editor, tmp_path):
    notes = editor.open(tmp_path / "notes.txt", "l0 l1\nl0 l9\n", "plaintext")
    program = editor.open(tmp_path / "a.qls", 'arch "notes.txt"\n' + PAIR)
    assert codes(editor.diagnostics(notes)) == ["bad-arch"]
    editor.change(program, "arch grid(3, 1)\n" + PAIR)
    assert editor.diagnostics(notes) == []


def test_a_layout_is_checked_with_no_program_open(editor, tmp_path):
    layout = editor.open(tmp_path / "chip.layout.txt", "rrQr\nrQ\nrrrr\n", "plaintext")
    [error] = editor.diagnostics(layout)
    assert (error["code"], error["range"]["start"]["line"]) == ("bad-arch", 1)


def test_the_setting_is_given_pushed_and_pulled_for_each_folder(tmp_path):
    folders = [tmp_path / "one", tmp_path / "two"]
    for folder, graph in zip(folders, (JOINED_GRAPH, SPLIT_GRAPH), strict=True):
        folder.mkdir()
        (folder / "chip.txt").write_text(graph)
    workspace = {"configuration": True, "didChangeWatchedFiles": {"dynamicRegistration": True}}
    with Editor() as editor:
        editor.initialize(
            capabilities={"workspace": workspace},
            initializationOptions={"arch": "chip.txt"},
            workspaceFolders=[{"uri": each.as_uri(), "name": each.name} for each in folders],
        )
        [watch] = editor.received("client/registerCapability")["registrations"]
        assert {"globPattern": "**/graph.txt"} in watch["registerOptions"]["watchers"]
        one, two = (editor.open(folder / "sub" / "a.qls", PAIR) for folder in folders)
        assert [editor.status(uri)["verdict"] for uri in (one, two)] == ["safe", "unsafe"]

        editor.notify("workspace/didChangeConfiguration", {"settings": {"qls": {"arch": ""}}})
        assert [editor.status(uri)["verdict"] for uri in (one, two)] == ["unchecked"] * 2

        editor.settings = {folders[1].as_uri(): {"arch": "3x1"}}
        editor.notify("workspace/didChangeConfiguration", {"settings": None})
        assert editor.status(two)["verdict"] == "safe"
        assert editor.already_received("qls/status", uri=one) == []
