"""Nothing here is timed: a stalled analysis ends only when it is interrupted or released."""

from support.lsp import SAFE, UNSAFE, at, codes

PUBLISH = "textDocument/publishDiagnostics"
CANCELLED = -32800
CONTENT_MODIFIED = -32801


def open_stalled(editor, path, text=UNSAFE, how="stall"):
    uri = editor.open(path, f"// {how}\n{text}")
    assert editor.result("test/stalled")
    return uri


def test_an_edit_drops_the_check_that_it_makes_stale(editor, tmp_path):
    uri = open_stalled(editor, tmp_path / "a.qls")
    editor.change(uri, SAFE)
    assert editor.diagnostics(uri) == []
    assert editor.already_received(PUBLISH, uri=uri) == []


def test_edits_coalesce_and_an_old_version_is_never_published(editor, tmp_path):
    uri = open_stalled(editor, tmp_path / "a.qls", how="hang")
    for _ in range(50):
        editor.change(uri, "x", (0, 3, 0, 3))
    editor.result("test/release")
    assert codes(editor.diagnostics(uri)) == ["unreachable-merge"]
    assert editor.already_received(PUBLISH, uri=uri) == []
    assert len([text for text in editor.result("test/analysed") if "hang" in text]) == 2


def test_nothing_is_published_for_a_closed_file(editor, tmp_path):
    uri = open_stalled(editor, tmp_path / "a.qls", how="hang")
    editor.close(uri)
    editor.result("test/release")
    editor.diagnostics(editor.open(tmp_path / "b.qls", SAFE))
    assert editor.already_received(PUBLISH, uri=uri) == []


def test_a_request_is_answered_for_the_version_that_it_asks_about(editor, tmp_path):
    uri = open_stalled(editor, tmp_path / "a.qls", how="hang")
    editor.change(uri, UNSAFE)
    asked = editor.request("test/text", at(uri))
    editor.change(uri, SAFE)
    editor.result("test/release")
    assert editor.response(asked)["result"] == [2, UNSAFE]
    assert editor.diagnostics(uri) == []


def test_requests_share_the_analysis_of_their_version(editor, tmp_path):
    uri = editor.open(tmp_path / "a.qls", SAFE + "// shared")
    assert editor.hover(uri, 1, 4) != editor.hover(uri, 2, 4)
    assert editor.result("test/analysed").count(SAFE + "// shared") == 1


def test_a_long_check_does_not_hold_up_other_files(editor, tmp_path):
    slow = open_stalled(editor, tmp_path / "slow.qls")
    waiting = editor.request("textDocument/hover", at(slow, 2, 4))
    quick = editor.open(tmp_path / "quick.qls", SAFE)
    assert editor.diagnostics(quick) == []
    assert editor.hover(quick, 1, 4) is not None
    editor.result("test/release")
    assert codes(editor.diagnostics(slow)) == ["unreachable-merge"]
    assert "qbit(l0)" in editor.response(waiting)["result"]["contents"]["value"]


def test_a_waiting_request_is_cancelled_at_once_and_answered_once(editor, tmp_path):
    uri = open_stalled(editor, tmp_path / "a.qls", how="hang")
    asked = editor.request("textDocument/hover", at(uri))
    editor.notify("$/cancelRequest", {"id": asked})
    assert editor.response(asked)["error"]["code"] == CANCELLED
    editor.result("test/release")
    assert editor.hover(uri, 2, 4) is not None
    assert [message for message in editor.unread if "method" not in message] == []


def test_a_running_handler_is_stopped_by_cancellation(editor, tmp_path):
    uri = editor.open(tmp_path / "a.qls", SAFE)
    asked = editor.request("test/spin", at(uri))
    assert editor.result("test/stalled")
    editor.notify("$/cancelRequest", {"id": asked})
    assert editor.response(asked)["error"]["code"] == CANCELLED
    assert editor.hover(uri, 1, 4) is not None


def test_an_edit_drops_background_requests_whether_running_or_waiting(editor, tmp_path):
    uri = editor.open(tmp_path / "a.qls", SAFE)
    asked = [editor.request("test/dawdle", at(uri)) for _ in range(2)]
    assert editor.result("test/stalled")
    editor.change(uri, UNSAFE)
    assert codes(editor.diagnostics(uri)) == ["unreachable-merge"]
    assert [editor.response(id_)["error"]["code"] for id_ in asked] == [CONTENT_MODIFIED] * 2


def test_a_background_request_makes_way_and_is_still_answered(editor, tmp_path):
    uri = editor.open(tmp_path / "a.qls", SAFE)
    asked = editor.request("test/dawdle", at(uri))
    assert editor.result("test/stalled")
    assert editor.hover(uri, 1, 4) is not None
    editor.result("test/release")
    assert editor.response(asked)["result"] == "done"


def test_a_long_check_reports_progress_until_its_file_is_closed(editor, tmp_path):
    uri = open_stalled(editor, tmp_path / "long.qls")
    token = editor.received("window/workDoneProgress/create")["token"]
    begin = editor.received("$/progress", token=token)["value"]
    assert (begin["kind"], begin["title"]) == ("begin", "Checking long.qls")
    assert begin["percentage"] >= 50
    editor.close(uri)
    editor.received("$/progress", token=token, value={"kind": "end"})


def test_a_workspace_request_sees_each_open_program(editor, tmp_path):
    safe = editor.open(tmp_path / "a.qls", SAFE)
    faulty = editor.open(tmp_path / "b.qls", "// fault")
    unsafe = editor.open(tmp_path / "c.qls", UNSAFE)
    verdicts = editor.result("test/verdicts")
    assert [verdicts.get(uri) for uri in (safe, faulty, unsafe)] == ["safe", None, "unsafe"]
