"""Programs that are not open."""

import pytest

from qls.lsp import workspace_files
from qls.lsp.workspace_checker import MOST_GRAPH_BYTES, MOST_PROGRAM_BYTES
from support.lsp import FAULTY_SERVER, JOINED_GRAPH, PAIR, SAFE, SPLIT_GRAPH, UNSAFE, Editor, codes

PUBLISH = "textDocument/publishDiagnostics"
BLOCKED = ["unreachable-merge"]


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


@pytest.fixture
def start(tmp_path):
    with Editor(FAULTY_SERVER) as editor:

        def start(files, **options):
            write(tmp_path, files)
            editor.initialize(rootUri=tmp_path.as_uri(), initializationOptions=options)
            return editor

        yield start


def published(editor, path):
    return editor.received(PUBLISH, uri=path.as_uri())["diagnostics"]


def report_change(editor):
    editor.notify("workspace/didChangeWatchedFiles", {"changes": []})


def test_errors_follow_the_program_and_its_graph(start, tmp_path):
    editor = start({"sub/a.qls": PAIR, "safe.qls": SAFE})
    program = tmp_path / "sub/a.qls"
    assert codes(published(editor, program)) == ["no-arch"]
    for files, expected in [
        ({"sub/graph.txt": SPLIT_GRAPH}, BLOCKED),
        ({"sub/graph.txt": JOINED_GRAPH}, []),
        ({"sub/a.qls": UNSAFE}, BLOCKED),
    ]:
        write(tmp_path, files)
        report_change(editor)
        assert codes(published(editor, program)) == expected
    program.unlink()  # Nobody reports this one.
    assert published(editor, program) == []
    assert editor.result("test/analysed").count(SAFE) == 1


def test_errors_follow_the_editor(start, tmp_path):
    editor = start({"a.qls": UNSAFE, "sub/b.qls": PAIR, "sub/graph.txt": SPLIT_GRAPH})
    first, second = tmp_path / "a.qls", tmp_path / "sub/b.qls"
    assert codes(published(editor, first)) == codes(published(editor, second)) == BLOCKED

    uri = editor.open(first, SAFE)
    assert editor.diagnostics(uri) == []
    editor.open(tmp_path / "sub/graph.txt", JOINED_GRAPH, "plaintext")
    assert published(editor, second) == []
    assert editor.already_received(PUBLISH, uri=uri) == []
    editor.close(uri)
    assert [codes(published(editor, first)) for _ in range(2)] == [[], BLOCKED]

    editor.notify(
        "workspace/didChangeConfiguration", {"settings": {"qls": {"checkWorkspace": False}}}
    )
    assert published(editor, first) == []


def test_an_open_program_never_waits(start, tmp_path):
    editor = start({"slow.qls": "// stall\n" + UNSAFE})
    assert editor.result("test/stalled")
    uri = editor.open(tmp_path / "quick.qls", SAFE)
    assert editor.diagnostics(uri) == []
    assert editor.hover(uri, 1, 4) is not None
    editor.result("test/release")
    assert codes(published(editor, tmp_path / "slow.qls")) == BLOCKED


def test_what_was_not_checked_says_so(start, tmp_path):
    reasons = {
        "long.qls": (UNSAFE + " " * MOST_PROGRAM_BYTES, "large"),
        "wide.qls": ('arch "wide.txt"\n' + PAIR, "large"),
        "grid.qls": ("arch grid(1000, 1000)\n" + PAIR, "large"),
        "binary.qls": ("\0\1\2", "binary"),
        "fault.qls": ("// fault", "qls itself failed"),
    }
    files = {name: text for name, (text, _) in reasons.items()}
    editor = start({**files, "wide.txt": SPLIT_GRAPH + "\n" * MOST_GRAPH_BYTES})
    for name, (_, reason) in reasons.items():
        [note] = published(editor, tmp_path / name)
        assert "unchecked" in note["message"] and reason in note["message"]
    write(tmp_path, {"wide.txt": SPLIT_GRAPH})
    report_change(editor)
    assert codes(published(editor, tmp_path / "wide.qls")) == BLOCKED


def test_an_untrusted_workspace_confines_open_and_unopened_programs(
    start, tmp_path, tmp_path_factory
):
    outside = tmp_path_factory.mktemp("outside")
    write(outside, {"graph.txt": JOINED_GRAPH, "a.layout.txt": "QrQ\n"})
    (tmp_path / "a.layout.txt").symlink_to(outside / "a.layout.txt")
    leaving = f'arch "../{outside.name}/graph.txt"\n' + PAIR
    editor = start({"a.qls": leaving, "a.lli": "HGate 0\n"}, trusted=False)
    for name in ("a.qls", "a.lli"):
        assert any("not trusted" in one["message"] for one in published(editor, tmp_path / name))
    status = editor.status(editor.open(tmp_path / "b.qls", leaving))
    assert (status["verdict"], status["consultedUris"]) == ("unchecked", [])
    assert editor.status(editor.open(outside / "loose.qls", PAIR))["verdict"] == "safe"


def found(folder, is_trusted=True):
    paths = workspace_files.programs_under([folder], ["qls"], is_trusted)
    return sorted(path.relative_to(folder).as_posix() for path in paths if path)


def test_the_folders_of_tools_are_skipped(tmp_path):
    skipped = ["node_modules/x/a.qls", ".venv/a.qls", "env/a.qls", "env/pyvenv.cfg", "a.txt"]
    write(tmp_path, dict.fromkeys([*skipped, "a.qls", "deep/er/B.QLS"], ""))
    (tmp_path / "loop").symlink_to(tmp_path)
    assert found(tmp_path) == ["a.qls", "deep/er/B.QLS"]


def test_a_link_out_of_the_workspace_needs_trust(tmp_path):
    write(tmp_path, {"outside.qls": "", "work/a.qls": ""})
    (tmp_path / "work/link.qls").symlink_to(tmp_path / "outside.qls")
    assert found(tmp_path / "work") == ["a.qls", "link.qls"]
    assert found(tmp_path / "work", is_trusted=False) == ["a.qls"]


def test_the_search_is_bounded(tmp_path, monkeypatch):
    monkeypatch.setattr(workspace_files, "MOST_PROGRAMS", 2)
    write(tmp_path, dict.fromkeys(["a.qls", "b/b.qls", "b/c/c.qls"], ""))
    assert found(tmp_path) == ["a.qls", "b/b.qls"]
