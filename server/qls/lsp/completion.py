"""Completion and signature help."""

from lsprotocol import types

from qls.analysis.document import Analysis
from qls.ide.completion.items import Item, Kind
from qls.ide.completion.signature_help import signature_help
from qls.ide.completion.suggestions import completions
from qls.lsp.columns import width
from qls.lsp.positions import Positions
from qls.lsp.registry import Server

_KINDS = {
    Kind.KEYWORD: types.CompletionItemKind.Keyword,
    Kind.VARIABLE: types.CompletionItemKind.Variable,
    Kind.FUNCTION: types.CompletionItemKind.Function,
    Kind.LOCATION: types.CompletionItemKind.EnumMember,
    Kind.BASIS: types.CompletionItemKind.Constant,
    Kind.SNIPPET: types.CompletionItemKind.Snippet,
}
_LIST_CHARACTERS = ["(", "[", ","]


def register(server: Server) -> None:
    client = server.client

    @server.feature(
        types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions([*_LIST_CHARACTERS, " "])
    )
    def on_completion(
        analysis: Analysis, positions: Positions, params: types.CompletionParams
    ) -> types.CompletionList:
        offset, trigger = positions.offset(params.position), params.context
        is_unasked = trigger is not None and trigger.trigger_character is not None
        found = completions(analysis, offset, only_in_lists=is_unasked)
        snippets = client.capability("text_document.completion.completion_item.snippet_support")
        replaced = positions.range(found.start, offset)
        items = [
            _item(item, rank, replaced, positions, bool(snippets))
            for rank, item in enumerate(found.items)
            if snippets or item.kind is not Kind.SNIPPET
        ]
        return types.CompletionList(found.is_incomplete, items)

    @server.feature(
        types.TEXT_DOCUMENT_SIGNATURE_HELP, types.SignatureHelpOptions(_LIST_CHARACTERS, ["]", ")"])
    )
    def on_signature_help(
        analysis: Analysis, positions: Positions, params: types.SignatureHelpParams
    ) -> types.SignatureHelp | None:
        found = signature_help(analysis, positions.offset(params.position))
        if found is None:
            return None
        has_offsets = client.capability(
            "text_document.signature_help.signature_information"
            ".parameter_information.label_offset_support"
        )

        def parameter(start: int, end: int) -> types.ParameterInformation:
            if not has_offsets:
                return types.ParameterInformation(found.label[start:end])
            first, last = (width(found.label[:at], client.encoding) for at in (start, end))
            return types.ParameterInformation((first, last))

        notes = types.MarkupContent(types.MarkupKind.Markdown, found.markdown)
        parameters = [parameter(*span) for span in found.parameters]
        # With none given, editors would mark the first.
        active = len(parameters) if found.active is None else found.active
        # Left out of the signature, it would go as null, which VS Code reads as none active.
        signature = types.SignatureInformation(found.label, notes, parameters, active)
        return types.SignatureHelp([signature], 0, active)


def _item(
    item: Item, rank: int, replaced: types.Range, positions: Positions, has_snippets: bool
) -> types.CompletionItem:
    snippet = item.snippet if has_snippets else None
    return types.CompletionItem(
        item.label,
        kind=_KINDS[item.kind],
        detail=item.detail or None,
        sort_text=f"{rank:04}",
        insert_text_format=types.InsertTextFormat.Snippet if snippet else None,
        text_edit=types.TextEdit(replaced, snippet or item.text or item.label),
        additional_text_edits=item.also_replaces and [positions.edit(*item.also_replaces)],
    )
