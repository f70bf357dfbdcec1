"""Asks the real server for a feature, and writes its answer into the text for a person to read."""

import re

from qls.lsp.semantic_tokens import LEGEND
from support.lsp import USUAL, position

CAPABILITIES = {
    "window": {"workDoneProgress": True},
    "workspace": {
        "workspaceEdit": {"documentChanges": True},
        "inlayHint": {"refreshSupport": True},
    },
    "textDocument": {
        **USUAL["textDocument"],
        "completion": {
            "completionItem": {
                "snippetSupport": True,
                "documentationFormat": ["markdown"],
                "preselectSupport": True,
                "labelDetailsSupport": True,
                "commitCharactersSupport": True,
            },
            "completionItemKind": {"valueSet": [*range(1, 26)]},
        },
        "signatureHelp": {
            "signatureInformation": {
                "documentationFormat": ["markdown"],
                "parameterInformation": {"labelOffsetSupport": True},
            }
        },
        "documentSymbol": {
            "hierarchicalDocumentSymbolSupport": True,
            "symbolKind": {"valueSet": [*range(1, 27)]},
        },
        "semanticTokens": {
            "requests": {"range": True, "full": True},
            "tokenTypes": [],
            "tokenModifiers": [],
            "formats": ["relative"],
            "serverCancelSupport": True,
        },
    },
}
KEYWORD = 14
SNIPPET = 15
WRITE = 3


class Marked:
    """An open document, written with `$0` for the cursor and «marks» that are no part of it."""

    def __init__(self, editor, path, source, language="qls"):
        source = re.sub("[«»]", "", source)
        self.editor = editor
        self.text = source.replace("$0", "")
        self.uri = editor.open(path, self.text, language)
        self.cursor = self.position(max(0, source.find("$0")))
        self.whole = {"start": position(0, 0), "end": self.position(len(self.text))}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.editor.close(self.uri)

    def params(self, **more):
        return {"textDocument": {"uri": self.uri}, "position": self.cursor, **more}

    def ask(self, method, **more):
        return self.editor.result(f"textDocument/{method}", self.params(**more))

    def position(self, offset):
        lines = re.split(r"\r\n|\r|\n", self.text[:offset])
        return position(len(lines) - 1, len(lines[-1].encode("utf-16-le")) // 2)

    def offset(self, at):
        start = [0, *(found.end() for found in re.finditer(r"\r\n|\r|\n", self.text))][at["line"]]
        before = self.text[start:].encode("utf-16-le")[: 2 * at["character"]]
        return start + len(before.decode("utf-16-le"))

    def span(self, range_):
        return self.offset(range_["start"]), self.offset(range_["end"])

    def under(self, range_):
        return self.text[slice(*self.span(range_))]

    def edited(self, edits):
        text = self.text
        replacements = [(self.span(edit["range"]), edit["newText"]) for edit in edits]
        for (start, end), new in sorted(replacements, reverse=True):
            text = text[:start] + new + text[end:]
        return text

    def marked(self, found):
        ranges = [each["range"] for each in found if each]
        return self.edited({"range": one, "newText": f"«{self.under(one)}»"} for one in ranges)

    def definition(self):
        return self.marked([self.ask("definition")])

    def references(self, with_declaration=True):
        context = {"includeDeclaration": with_declaration}
        return self.marked(self.ask("references", context=context) or [])

    def highlights(self, only_writes=False):
        found = self.ask("documentHighlight")
        return self.marked(one for one in found if one["kind"] == WRITE or not only_writes)

    def prepare_rename(self):
        return self._or_refusal("prepareRename", lambda range_: self.marked([{"range": range_}]))

    def rename(self, to):
        def apply(result):
            [change] = result["documentChanges"]
            assert change["textDocument"] == {"uri": self.uri, "version": 1}
            return self.edited(change["edits"])

        return self._or_refusal("rename", apply, newName=to)

    def items(self, trigger=None):
        context = {"triggerKind": 2, "triggerCharacter": trigger} if trigger else {"triggerKind": 1}
        items = self.ask("completion", context=context)["items"]
        return sorted(items, key=lambda item: item["sortText"])

    def names(self, trigger=None):
        return [
            item["label"] for item in self.items(trigger) if item["kind"] not in (KEYWORD, SNIPPET)
        ]

    def keywords(self):
        return " ".join(item["label"] for item in self.items() if item["kind"] == KEYWORD)

    def details(self):
        return {item["label"]: item.get("detail") for item in self.items()}

    def accept(self, label):
        """The cursor's line once the item is taken."""
        [item] = (item for item in self.items() if item["label"] == label)
        edited = self.edited([item["textEdit"], *item.get("additionalTextEdits", ())])
        return edited.splitlines()[self.cursor["line"]]

    def signature(self):
        if (found := self.ask("signatureHelp")) is None:
            return ""
        [signature] = found["signatures"]
        assert signature["activeParameter"] == found["activeParameter"]
        units = signature["label"].encode("utf-16-le")
        for parameter in signature["parameters"][signature["activeParameter"] :][:1]:
            start, end = (2 * at for at in parameter["label"])
            parts = units[:start], units[start:end], units[end:]
            return "{}«{}»{}".format(*(part.decode("utf-16-le") for part in parts))
        return signature["label"]

    def hints(self, lines=None):
        hints = self.ask("inlayHint", range=self._lines(lines))
        return self.edited(
            {
                "range": {"start": hint["position"], "end": hint["position"]},
                "newText": f"‹{' ' * hint['paddingLeft']}{hint['label']}›",
            }
            for hint in hints
        )

    def tokens(self, lines=None):
        """Each as `text:type.modifier`."""
        method = "semanticTokens/range" if lines else "semanticTokens/full"
        data = self.ask(method, range=self._lines(lines))["data"]
        found, line, column = [], 0, 0
        for down, right, length, kind, bits in zip(*[iter(data)] * 5, strict=True):
            line, column = line + down, right + (0 if down else column)
            range_ = {"start": position(line, column), "end": position(line, column + length)}
            modifiers = [name for at, name in enumerate(LEGEND.token_modifiers) if bits >> at & 1]
            found.append(".".join([f"{self.under(range_)}:{LEGEND.token_types[kind]}", *modifiers]))
        return " ".join(found)

    def folds(self):
        found = self.ask("foldingRange")
        return [
            (one["startLine"], one["endLine"], *filter(None, [one.get("kind")])) for one in found
        ]

    def selections(self):
        [step], found = self.ask("selectionRange", positions=[self.cursor]), []
        while step:
            found.append(self.under(step["range"]))
            step = step.get("parent")
        return found

    def outline(self):
        def lines(symbols, indent):
            for symbol in symbols:
                assert self.under(symbol["selectionRange"]) == symbol["name"]
                outer, inner = self.span(symbol["range"]), self.span(symbol["selectionRange"])
                assert outer[0] <= inner[0] <= inner[1] <= outer[1]
                yield f"{indent}{symbol['name']} {symbol.get('detail', '')}".rstrip()
                yield from lines(symbol.get("children", ()), indent + "  ")

        return list(lines(self.ask("documentSymbol"), ""))

    def calls(self, direction, then=None):
        """The lines of the calls, by the function at the other end. `then` goes one step on."""
        found = {}
        for item in self.ask("prepareCallHierarchy") or ():
            found = self._calls(item, direction)
            if then:
                found = self._calls(found[then[0]][0], then[1])
        return {name: lines for name, (_, lines) in found.items()}

    def _calls(self, item, direction):
        calls = self.editor.result(f"callHierarchy/{direction}Calls", {"item": item})
        ends = ((call.get("from") or call["to"], call["fromRanges"]) for call in calls)
        return {end["name"]: (end, [one["start"]["line"] for one in at]) for end, at in ends}

    def _lines(self, lines):
        if lines is None:
            return self.whole
        return {"start": position(lines.start, 0), "end": position(lines.stop, 0)}

    def _or_refusal(self, method, show, **more):
        asked = self.editor.request(f"textDocument/{method}", self.params(**more))
        response = self.editor.response(asked)
        if "error" in response:
            assert response["error"]["code"] == -32803, response
            return response["error"]["message"]
        return show(response["result"])
