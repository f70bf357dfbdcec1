"""The main job, with the capabilities of real editors and in each unit of columns."""

import pytest
import pytest_lsp
from lsprotocol import types

from support.lsp import SERVER

# 𝜓 is 4 bytes, 2 UTF-16 units and 1 code point.
PROGRAM = """\
arch grid(3, 2)
let 𝜓 = init(l0) in let b = init(l5) in let d = init(l2) in
/* 𝜓補 */ let c = init(l4) in
/* 𝜓補 */ let m = measure[Z,Z](𝜓, b) in
()
"""
URI = "untitled:program"
UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


@pytest_lsp.fixture(config=pytest_lsp.ClientServerConfig(server_command=[*SERVER, "--stdio"]))
async def client(lsp_client: pytest_lsp.LanguageClient):
    @lsp_client.feature(types.CLIENT_REGISTER_CAPABILITY)
    def accept(params):
        return None

    yield
    await lsp_client.shutdown_session()


@pytest.mark.parametrize(
    ("profile", "encoding"),
    [("visual-studio-code", "utf-16"), ("neovim", "utf-8"), ("emacs", "utf-32")],
)
async def test_squiggle_hover_and_fix(client, profile, encoding):
    def range_of(line, text):
        codec, unit = UNITS[encoding]
        before = PROGRAM.splitlines()[line].split(text)[0]
        start, end = (len(part.encode(codec)) // unit for part in (before, before + text))
        return types.Range(types.Position(line, start), types.Position(line, end))

    capabilities = pytest_lsp.client_capabilities(profile)
    capabilities.general = types.GeneralClientCapabilities(position_encodings=[encoding])
    result = await client.initialize_session(types.InitializeParams(capabilities))
    assert result.capabilities.position_encoding == encoding
    assert result.capabilities.text_document_sync.change == types.TextDocumentSyncKind.Incremental

    item = types.TextDocumentItem(URI, "qls", 1, PROGRAM)
    client.text_document_did_open(types.DidOpenTextDocumentParams(item))
    published = await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    [error] = published.diagnostics
    assert (published.version, error.code) == (1, "unreachable-merge")
    assert error.range == range_of(3, "measure[Z,Z](𝜓, b)")
    assert "`𝜓`" in error.message
    if capabilities.text_document.publish_diagnostics.related_information:
        assert any("blocks" in related.message for related in error.related_information)
    else:
        assert "\nnote: line 3: `c` blocks" in error.message

    name = range_of(3, "b")
    params = types.HoverParams(types.TextDocumentIdentifier(URI), name.start)
    hover = await client.text_document_hover_async(params)
    assert "qbit(l5)" in hover.contents.value
    assert hover.range == name

    fix = types.TextDocumentContentChangePartial(range_of(2, "l4"), "l3")
    document = types.VersionedTextDocumentIdentifier(2, URI)
    client.text_document_did_change(types.DidChangeTextDocumentParams(document, [fix]))
    published = await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    assert (published.version, list(published.diagnostics)) == (2, [])
