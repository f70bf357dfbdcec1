import pytest

from support.lsp import SAFE, at

INTERNAL_ERROR = -32603


@pytest.mark.parametrize(
    "params", [None, [], {}, {"textDocument": {"uri": "a:b"}}, at("a:b", -1), at("a:b", "one")]
)
def test_invalid_parameters_get_a_reply(editor, params):
    assert editor.error("textDocument/hover", params)["code"] == -32602


def test_an_unknown_request_gets_a_reply(editor):
    assert editor.error("textDocument/noSuchThing", {})["code"] == -32601


@pytest.mark.parametrize(
    ("body", "code"),
    [(b"{", -32700), (b'"\xff"', -32700), (b"[]", -32600), (b'{"id": [], "method": "a"}', -32600)],
)
def test_a_malformed_message_gets_a_reply(editor, body, code):
    editor.send_bytes(body)
    assert editor.response(None)["error"]["code"] == code


def test_faulty_notifications_are_survived(editor, tmp_path):
    editor.notify("textDocument/didOpen", {"textDocument": 3})
    editor.notify("$/cancelRequest", {"id": "never asked"})
    editor.notify("no/suchThing")
    editor.close("file:///never/opened.qls")
    assert editor.diagnostics(editor.open(tmp_path / "a.qls", SAFE)) == []
    assert "textDocument/didOpen was ignored" in editor.log


@pytest.mark.parametrize("method", ["test/fault", "test/unsendable"])
def test_a_fault_in_a_request_is_logged_and_answered(editor, tmp_path, method):
    uri = editor.open(tmp_path / "a.qls", SAFE)
    assert editor.error(method, at(uri))["code"] == INTERNAL_ERROR
    assert f"{method} failed\nTraceback" in editor.log
    assert editor.hover(uri, 1, 4) is not None


def test_a_refusal_reaches_the_user(editor, tmp_path):
    uri = editor.open(tmp_path / "a.qls", SAFE)
    assert editor.error("test/refuse", at(uri)) == {"code": -32803, "message": "that name is taken"}


def test_a_fault_in_analysis_is_unchecked_and_never_clean(editor, tmp_path):
    uri = editor.open(tmp_path / "a.qls", SAFE)
    assert editor.status(uri)["verdict"] == "safe"
    editor.change(uri, SAFE + "// fault")
    [error] = editor.diagnostics(uri)
    assert error["severity"] == 1
    assert "unchecked" in error["message"]
    assert editor.status(uri)["verdict"] == "unchecked"
    assert editor.error("textDocument/hover", at(uri))["code"] == INTERNAL_ERROR
    assert "ZeroDivisionError: injected" in editor.log

    editor.change(uri, SAFE)
    assert editor.status(uri)["verdict"] == "safe"


def test_a_stray_print_goes_to_the_log(editor, tmp_path):
    uri = editor.open(tmp_path / "a.qls", SAFE)
    editor.result("test/print", at(uri))
    assert editor.hover(uri, 1, 4) is not None
    assert "stray print\nstray write" in editor.log.replace("\r", "")
