"""Clients that lack things, and clients that know more than we do."""

import enum
import typing

import attrs
import pytest
from lsprotocol import types

from qls.ide.markdown import code_block, code_span
from qls.lsp.explanations import page_uri
from qls.lsp.fallbacks import plain_text
from qls.lsp.uris import path_of
from qls.reporting.codes import CODES
from support.lsp import JOINED_GRAPH, PAIR, UNSAFE, Editor, at
from support.lsp_features import Marked

FUNCTION = "arch grid(2, 1)\n[x] def f(q: qbit(x)) { H(q) }\nlet a = init(l0) in\n"
MISSPELT = "arch grid(1, 1)\nlet alpha = init(l0) in\nH($0alpah)"


@pytest.fixture(scope="module")
def bare():
    with Editor() as editor:
        result = editor.initialize(capabilities={"workspace": {"applyEdit": True}})
        editor.offered = result["capabilities"]
        yield editor


def with_unknown_values(kind):
    """JSON with a value from the future in every enum that `kind` can hold, or None."""
    if isinstance(kind, type) and issubclass(kind, enum.Enum):
        return 9999 if issubclass(kind, int) else "future"
    if attrs.has(kind):
        found = {}
        for field in attrs.fields(attrs.resolve_types(kind, types.ALL_TYPES_MAP)):
            first, *rest = field.name.split("_")
            value = with_unknown_values(field.type)
            if value is None and field.default is attrs.NOTHING:
                value = {bool: True, int: 0}.get(field.type, {} if attrs.has(field.type) else [])
            if value is not None:
                found[first + "".join(map(str.title, rest))] = value
        return found
    value = next(filter(None, map(with_unknown_values, typing.get_args(kind))), None)
    is_list = typing.get_origin(kind) is typing.get_origin(typing.Sequence)
    return [value] if value and is_list else value


def test_unknown_enum_values_pass_wherever_they_are(tmp_path):
    capabilities = with_unknown_values(types.ClientCapabilities)
    assert capabilities["textDocument"]["hover"] == {"contentFormat": ["future"]}
    with Editor() as editor:
        editor.initialize(capabilities=capabilities, trace="future")
        document = Marked(editor, tmp_path / "a.qls", MISSPELT, language="future")
        [error] = [one for one in editor.diagnostics(document.uri) if one["severity"] == 1]
        assert editor.hover(document.uri, 1, 5)["contents"]["kind"] == "plaintext"
        for method in ("completion", "signatureHelp"):
            assert document.ask(method, context={"triggerKind": 99, "isRetrigger": False})
        error.update(severity=99, tags=[99])
        context = {"diagnostics": [error], "triggerKind": 99, "only": ["future", "quickfix"]}
        fix, *_ = document.ask("codeAction", range=error["range"], context=context)
        assert fix["diagnostics"][0]["tags"] == [99]
        changes = [{"uri": document.uri, "type": 99}]
        editor.notify("workspace/didChangeWatchedFiles", {"changes": changes})
        editor.result("shutdown")
        assert "ERROR" not in editor.log


@pytest.mark.parametrize("text", ["a", "**a**", "`a`", "a\\*b", "```", "x `` y"])
def test_plain_text_keeps_the_users_text(text):
    markdown = f"**Bold** {code_span(text)} \\|0⟩\n\n{code_block(text)}"
    assert plain_text(markdown) == f"Bold {text} |0⟩\n\n{text}"


def test_without_markdown_text_is_plain(bare, tmp_path):
    with Marked(bare, tmp_path / "a.qls", FUNCTION + "f[l0]($0a)") as document:
        contents = document.ask("hover")["contents"]
        assert contents["kind"] == "plaintext"
        assert "a: qbit(l0)" in contents["value"] and "`" not in contents["value"]
        [signature] = document.ask("signatureHelp")["signatures"]
        assert isinstance(signature["documentation"], str)
        assert "`" not in signature["documentation"]


def test_only_the_first_kinds_go_to_a_client_that_lists_none(bare, tmp_path):
    with Marked(bare, tmp_path / "b.qls", FUNCTION + "let b = init($0") as document:
        assert {item["label"]: item["kind"] for item in document.items()}["l1"] == 12
        kinds = {symbol["name"]: symbol["kind"] for symbol in document.ask("documentSymbol")}
        assert (kinds["f"], kinds["x"]) == (12, 13)


def test_related_places_go_into_the_message(bare, tmp_path):
    [error] = bare.diagnostics(bare.open(tmp_path / "c.qls", UNSAFE))
    assert "\nnote: line 4: `c` blocks" in error["message"]
    assert not {"relatedInformation", "codeDescription"} & error.keys()


def test_without_literals_a_fix_is_a_command_that_spares_newer_text(bare, tmp_path):
    assert bare.offered["codeActionProvider"] is True
    document = Marked(bare, tmp_path / "d.qls", MISSPELT)
    fix, *_ = document.ask("codeAction", range=document.whole, context={"diagnostics": []})
    assert fix["command"] in bare.offered["executeCommandProvider"]["commands"]
    bare.result("workspace/executeCommand", fix)
    edits = bare.received("workspace/applyEdit")["edit"]["changes"][document.uri]
    assert document.edited(edits).endswith("H(alpha)")
    bare.change(document.uri, "\n", (0, 0, 0, 0))
    assert "has changed" in bare.error("workspace/executeCommand", fix)["message"]


def test_localhost_is_this_machine(bare, tmp_path):
    (tmp_path / "graph.txt").write_text(JOINED_GRAPH)
    uri = bare.open((tmp_path / "a.qls").as_uri().replace("//", "//LocalHost", 1), PAIR)
    assert bare.status(uri)["verdict"] == "safe"
    assert bare.result("textDocument/hover", at((tmp_path / "a.qls").as_uri(), 0, 4))


def test_every_code_has_a_page(cache_folder):
    page_uri.cache_clear()
    for code, entry in CODES.items():
        page = path_of(page_uri(code))
        assert page.is_relative_to(cache_folder)
        assert entry.summary in page.read_text("utf-8")


def test_a_cache_that_cannot_be_written_costs_only_the_link(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "file"))
    assert page_uri.__wrapped__("syntax") is None


@pytest.mark.parametrize("template", [None, "help:/{code}.md"])
def test_a_code_links_to_its_explanation(template, tmp_path):
    capabilities = {"textDocument": {"publishDiagnostics": {"codeDescriptionSupport": True}}}
    with Editor() as editor:
        options = {"explanationUri": template}
        editor.initialize(capabilities=capabilities, initializationOptions=options)
        [error] = editor.diagnostics(editor.open(tmp_path / "a.qls", UNSAFE))
    link = error["codeDescription"]["href"]
    if template:
        assert link == "help:/unreachable-merge.md"
    else:
        assert CODES["unreachable-merge"].summary in path_of(link).read_text("utf-8")
