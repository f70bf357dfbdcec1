"""Drives the reference OpenQASM 3 parser, and has it read OpenQASM 2 as well.

The library's own `parse` takes minutes on 30,000 gates, and its errors have no line. So its
lexer and parser are run here, one statement at a time.
"""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any, NamedTuple

import openqasm3.parser
from antlr4 import CommonTokenStream, InputStream, PredictionMode, Token
from antlr4.error.ErrorListener import ErrorListener
from antlr4.error.Errors import ParseCancellationException
from antlr4.error.ErrorStrategy import BailErrorStrategy
from antlr4.ListTokenSource import ListTokenSource
from openqasm3 import ast

from qls.base.files import printable
from qls.formats.qasm.gates import quantinuum
from qls.formats.qasm.refusals import Place, Refusal
from qls.reporting.words import code

_library: Any = openqasm3.parser
_Lexer, _Parser = _library.qasm3Lexer, _library.qasm3Parser

_VERSION_2_KEYWORDS = {"include", "qreg", "creg", "gate", "measure", "reset", "barrier", "if"}
# What pasting from a web page or a DOS editor leaves behind.
_ODD_BLANKS = re.compile(r"[^\S\n\t ]|[\u200b\ufeff]|\x1a\s*\Z")
_BEFORE_A_SIGN = ("(", ",", "+", "-", "*", "/", "**")
_MAX_REMEMBERED = 50_000
BLANKS = r"\s*+(?:/(?:/.*+|\*(?s:.*?)\*/)\s*+)*+"
_ELSE = re.compile(rf"{BLANKS}else\b")


class Origin(NamedTuple):
    """Equal statements share one tree, whose lines are `shift` short of the real ones."""

    path: Path
    version: int
    shift: int

    def place(self, node: ast.QASMNode) -> Place:
        assert node.span is not None
        return Place(self.path, node.span.start_line + self.shift)


class Parsed(NamedTuple):
    node: ast.QASMNode
    origin: Origin


class OpaqueDeclaration(ast.Statement):
    """OpenQASM 2's gate without a body, for which version 3 has no node."""

    def __init__(self, name: str, line: int) -> None:
        super().__init__()
        self.name = ast.Identifier(name)
        self.span = ast.Span(line, 0, line, 0)


class Reader(ErrorListener):  # type: ignore[misc]
    """`version` holds unless the file states its own. `offset` is where the last read ended."""

    def __init__(self, text: str, path: Path, version: int) -> None:
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        if not text.isascii() or any(odd in text for odd in "\v\f\x1a\x1c\x1d\x1e\x1f"):
            text = _ODD_BLANKS.sub(" ", text)
        self.text = text
        self.path = path
        self.version = version
        self.offset = 0
        self._lexer = _Lexer(_Characters(text))
        self._lexer.removeErrorListeners()
        self._lexer.addErrorListener(self)
        self._known: dict[tuple[str, ...], tuple[int, list[Any]]] = {}
        self._has_xor = False

    def read(self, offset: int) -> list[Parsed] | None:
        """The next statements from `offset` on, or None at the end. Raises `Refusal`."""
        self._lexer.line += self.text.count("\n", self.offset, offset)
        self._lexer.inputStream.seek(offset)
        if not (tokens := self._run()):
            return None
        first, self.offset = tokens[0], tokens[-1].stop + 1
        if offset and first.type == _Lexer.OPENQASM:
            problem = "`OPENQASM` is not the first statement"
            raise Refusal(problem, "keep one circuit in a file", Place(self.path, first.line))
        key = tuple(token.text for token in tokens) if first.line == tokens[-1].line else None
        if key is None or (found := self._known.get(key)) is None:
            found = first.line, _parse(tokens, self.path)
            if key is not None and len(self._known) < _MAX_REMEMBERED:
                self._known[key] = found
        origin = Origin(self.path, self.version, first.line - found[0])
        return [Parsed(node, origin) for node in found[1]]

    def _run(self) -> list[Any]:
        """Tokens, up to where a statement of the top level is sure to end."""
        run: list[Any] = []
        depth, is_assignment = 0, False
        while (token := self._lexer.nextToken()).type != Token.EOF:
            if token.channel != Token.DEFAULT_CHANNEL:
                continue
            token.text = token.text  # Otherwise each use cuts it from the file again.
            if token.type == _Lexer.SEMICOLON and _is_between_statements(run):
                continue
            if token.type == _Lexer.PLUS and run and run[-1].text in _BEFORE_A_SIGN:
                continue  # Version 2 has a unary plus.
            is_assignment |= token.type == _Lexer.EQUALS
            if token.type == _Lexer.VersionSpecifier:
                self._set_version(token)
            elif token.type == _Lexer.StringLiteral:
                # pytket's dialect of version 2 has assignments, in which `^` is no power.
                self._has_xor |= token.text[1:-1] in quantinuum.INCLUDES
            elif self.version == 2 and not (self._has_xor and is_assignment and token.text == "^"):
                self._read_as_version_2(token)
            run.append(token)
            depth += (token.type == _Lexer.LBRACE) - (token.type == _Lexer.RBRACE)
            ends_gate = token.type == _Lexer.RBRACE and run[0].type == _Lexer.GATE
            is_whole = depth == 0 and (token.type == _Lexer.SEMICOLON or ends_gate)
            if is_whole and not (self.version > 2 and _ELSE.match(self.text, token.stop + 1)):
                break
        return run

    def syntaxError(self, lexer: Any, _: object, line: int, *details: Any) -> None:
        character = code(chr(lexer.inputStream.data[details[-1].startIndex]))
        hint = "if the file is OpenQASM, look for a stray character or a quote that is not closed"
        raise Refusal(f"syntax error at {character}", hint, Place(self.path, line))

    def _set_version(self, token: Any) -> None:
        major = token.text.partition(".")[0]
        if major not in ("2", "3"):
            problem = f"OpenQASM {printable(token.text)} is not supported"
            raise Refusal(problem, "versions 2 and 3 are read", Place(self.path, token.line))
        self.version = int(major)

    def _read_as_version_2(self, token: Any) -> None:
        if token.type == _Lexer.CARET:
            token.type, token.text = _Lexer.DOUBLE_ASTERISK, "**"
        elif (
            token.type not in (_Lexer.Identifier, _Lexer.OPENQASM)
            and token.text.isalpha()
            and token.text not in _VERSION_2_KEYWORDS
        ):
            # Words such as `input` and `ctrl` were plain names then. Some switch the lexer's mode.
            token.type = _Lexer.Identifier
            self._lexer.mode(_Lexer.DEFAULT_MODE)


class _Characters(InputStream):  # type: ignore[misc]
    """ANTLR's own makes a list of the whole file, most of which is never lexed."""

    def __init__(self, text: str) -> None:
        super().__init__("")
        self.strdata, self._size = text, len(text)
        self.data = memoryview(text.encode("utf-32", "surrogatepass")).cast("I")[1:]


def _is_between_statements(run: list[Any]) -> bool:
    """Where a `;` is an empty statement, which Qiskit forgives."""
    # The `}` of a set or an array, unlike that of a block, does need its `;`.
    last = next((token for token in reversed(run) if token.type != _Lexer.RBRACE), None)
    return last is None or last.type in (_Lexer.SEMICOLON, _Lexer.LBRACE)


def _parse(tokens: list[Any], path: Path) -> list[Any]:
    first = tokens[0]
    if first.text == "opaque" and len(tokens) > 3 and tokens[1].type == _Lexer.Identifier:
        # The rest has the form of a call. Parsing it shows that it hides no second statement.
        _parse(tokens[1:], path)
        return [OpaqueDeclaration(tokens[1].text, first.line)]
    if first.text in ("qreg", "creg", "qubit", "bit"):
        tokens = _with_size_0_hidden(tokens)
    try:
        program = _library.QASMNodeVisitor().visitProgram(_parse_tree(tokens, path))
    except _library.QASM3ParsingError as error:
        # Its text starts with the place, as `L3:C0: `.
        found = re.fullmatch(r"(?:L(\d+):C\d+: )?(.*)", str(error), re.DOTALL)
        assert found is not None
        place = Place(path, int(found[1] or first.line))
        raise Refusal(printable(found[2], 100), "OpenQASM does not allow this", place) from None
    except (RecursionError, ValueError, KeyError):
        problem = "the OpenQASM parser cannot read this statement"
        hint = "look for very deep nesting, a very long number or an unusual operator"
        raise Refusal(problem, hint, Place(path, first.line)) from None
    return list(program.statements)


def _with_size_0_hidden(tokens: list[Any]) -> list[Any]:
    """Qiskit writes empty registers. The library refuses the size `0`, but not `0+0`."""
    at = 3 if tokens[0].text.endswith("reg") else 2
    if [token.text for token in tokens[at - 1 : at + 2]] != ["[", "0", "]"]:
        return tokens
    plus = tokens[at].clone()
    plus.type, plus.text = _Lexer.PLUS, "+"
    return [*tokens[:at], tokens[at].clone(), plus, *tokens[at:]]


def _parse_tree(tokens: list[Any], path: Path) -> Any:
    # ANTLR's two stages: SLL is far faster, and either agrees with LL or fails.
    for mode in (PredictionMode.SLL, PredictionMode.LL):
        parser = _Parser(CommonTokenStream(ListTokenSource(tokens)))
        parser.removeErrorListeners()
        parser._errHandler = BailErrorStrategy()  # The Python runtime has no setter.
        parser._interp.predictionMode = mode
        try:
            return parser.program()
        except ParseCancellationException as error:
            culprit = error.args[0].offendingToken
    raise _syntax_error(tokens, culprit, path)


def _syntax_error(tokens: list[Any], culprit: Any, path: Path) -> Refusal:
    if culprit.type == Token.EOF:
        problem = "syntax error: the statement that starts here never ends"
        return Refusal(problem, "look for a missing `;` or `}`", Place(path, tokens[0].line))
    before = tokens[max(culprit.tokenIndex - 1, 0)]
    hint = "check the statement against the version on the file's `OPENQASM` line"
    if before.line < culprit.line and before.text not in ";{}":
        hint = f"line {before.line} may lack its `;`"
    return Refusal(f"syntax error at {code(culprit.text)}", hint, Place(path, culprit.line))
