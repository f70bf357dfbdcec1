"""Fits results to a client that lacks something. Features write for one that has everything."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from lsprotocol import types

from qls.lsp.client import Client

# A client that lists no kinds knows those of the protocol's first version, 1 to 18.
_FIRST_KINDS = range(1, 19)
_COMPLETION = "text_document.completion"
_SIGNATURE = "text_document.signature_help.signature_information"
# Fields of a completion item, and the capability that each needs.
_COMPLETION_EXTRAS = {
    "commit_characters": "commit_characters_support",
    "insert_text_mode": "insert_text_mode_support",
    "label_details": "label_details_support",
    "preselect": "preselect_support",
    "tags": "tag_support",
}
_MARKUP = re.compile(
    r"^(?P<fence>`{3,})\w*\n(?P<block>.*?)\n(?P=fence)$"
    r"|\\(?P<escaped>[!-/:-@\[-`{-~])"
    r"|(?P<ticks>`+)(?P<pad> ?)(?P<span>[^\n]+?)(?P=pad)(?<!`)(?P=ticks)(?!`)"
    r"|\*\*",
    re.MULTILINE | re.DOTALL,
)


def fit(client: Client, method: str, result: Any) -> Any:
    """Changes `result` in place, and returns it."""
    if result is not None and method in _FITTERS:
        _FITTERS[method](client, result)
    return result


def plain_text(markdown: str) -> str:
    """Undoes the Markdown that qls writes: code blocks, code spans, bold and escapes."""
    return _MARKUP.sub(lambda m: m["block"] or m["escaped"] or m["span"] or "", markdown)


def _hover(client: Client, hover: types.Hover) -> None:
    hover.contents = _text(hover.contents, client.capability("text_document.hover.content_format"))


def _signature_help(client: Client, found: types.SignatureHelp) -> None:
    formats = client.capability(f"{_SIGNATURE}.documentation_format")
    for signature in found.signatures:
        signature.documentation = _documentation(signature.documentation, formats)
        for parameter in signature.parameters or ():
            parameter.documentation = _documentation(parameter.documentation, formats)


def _completion(client: Client, found: types.CompletionList) -> None:
    kinds = client.capability(f"{_COMPLETION}.completion_item_kind.value_set")
    formats = client.capability(f"{_COMPLETION}.completion_item.documentation_format")
    lacking = [
        field
        for field, capability in _COMPLETION_EXTRAS.items()
        if not client.capability(f"{_COMPLETION}.completion_item.{capability}")
    ]
    for item in found.items:
        item.kind = _kind(item.kind, kinds, types.CompletionItemKind.Value)
        item.documentation = _documentation(item.documentation, formats)
        for field in lacking:
            setattr(item, field, None)


def _symbols(capability: str) -> Callable[[Client, Any], None]:
    def fit_all(client: Client, symbols: Sequence[Any]) -> None:
        kinds = client.capability(f"{capability}.symbol_kind.value_set")
        for symbol in symbols:
            symbol.kind = _kind(symbol.kind, kinds, types.SymbolKind.Variable)
            if children := getattr(symbol, "children", None):
                fit_all(client, children)

    return fit_all


def _folds(client: Client, folds: Sequence[types.FoldingRange]) -> None:
    kinds = client.capability("text_document.folding_range.folding_range_kind.value_set")
    for fold in folds:
        if kinds is not None and fold.kind not in kinds:
            fold.kind = None


def _kind(kind: Any, known: Sequence[int] | None, substitute: int) -> Any:
    return kind if kind is None or kind in (known or _FIRST_KINDS) else substitute


def _text(content: Any, formats: Sequence[str] | None) -> Any:
    """`formats` are in the order of the client's preference."""
    kinds = types.MarkupKind
    preferred = next((one for one in formats or () if one in list(kinds)), kinds.PlainText)
    if getattr(content, "kind", None) != kinds.Markdown or preferred == kinds.Markdown:
        return content
    return types.MarkupContent(kinds.PlainText, plain_text(content.value))


def _documentation(content: Any, formats: Sequence[str] | None) -> Any:
    """A client that names no format may know only a bare string."""
    content = _text(content, formats)
    return content if formats else getattr(content, "value", content)


_FITTERS: dict[str, Callable[[Client, Any], None]] = {
    types.TEXT_DOCUMENT_COMPLETION: _completion,
    types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: _symbols("text_document.document_symbol"),
    types.TEXT_DOCUMENT_FOLDING_RANGE: _folds,
    types.TEXT_DOCUMENT_HOVER: _hover,
    types.TEXT_DOCUMENT_SIGNATURE_HELP: _signature_help,
    types.WORKSPACE_SYMBOL: _symbols("workspace.symbol"),
}
