"""The one style: tysurgery's spelling, a step a line, and `let` chains flat."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from qls.base.effort import Checkpoint
from qls.fmt.comments import Comment
from qls.fmt.parts import (
    Part,
    first_kept,
    is_simple,
    keyword_token,
    only_names_a_value,
    plain_start,
    steps_of,
    token_start,
)
from qls.fmt.writer import Writer
from qls.syntax import nodes
from qls.syntax.grammar import SPELLING, WORD_KINDS
from qls.syntax.parser import Syntax
from qls.syntax.positions import is_bracketed
from qls.syntax.shapes import Shape

# A rule yields the rules for what it holds, so Python's own stack never grows.
Rule = Iterator["Rule"]

_MARKS = frozenset({"LPAR", "RPAR", "LSQB", "RSQB", "COMMA", "COLON"})
_CHECKPOINT_STEPS = 1000
# In a condition the parser needs no brackets around these, but a reader does.
_HARD_TO_READ = (nodes.If, nodes.While, nodes.Assign)
# Brackets around a chain within a chain stay, even where precedence makes them needless.
_LOOSE_OPERANDS = (*_HARD_TO_READ, nodes.Operation)


def lay_out(syntax: Syntax, comments: list[Comment], checkpoint: Checkpoint) -> str:
    """The tree must have no syntax error."""
    writer = Writer(syntax.text, comments)
    _follow(_Layout(writer, checkpoint).steps(steps_of(syntax.text, syntax.root, 0)))
    writer.finish()
    return writer.text()


def _follow(rule: Rule) -> None:
    stack = [rule]
    while stack:
        inner = next(stack[-1], None)
        if inner is None:
            stack.pop()
        else:
            stack.append(inner)


class _Layout:
    """With `blanks_words`, it writes `%s` for each word, and so a template for a whole shape."""

    def __init__(self, writer: Writer, checkpoint: Checkpoint, blanks_words: bool = False) -> None:
        self._writer = writer
        self._checkpoint = checkpoint
        self._blanks_words = blanks_words
        self._templates: dict[tuple[Shape, bool], str] = {}
        self._step_count = 0

    def steps(self, steps: Iterable[tuple[Part, bool]]) -> Rule:
        writer, follows_function = self._writer, False
        for step, is_last in steps:
            self._step_count += 1
            if self._step_count % _CHECKPOINT_STEPS == 0:
                self._checkpoint()
            is_function = isinstance(step.node, nodes.Function)
            sets_apart, follows_function = is_function or follows_function, is_function
            # A comment after a last step with no closing bracket belongs inside the one it gains.
            is_trailed = is_last and writer.past_trailing_comment(step.span[1]) > step.span[1]
            if not is_trailed and (start := plain_start(step)) is not None:
                writer.line(start, sets_apart)
                writer.word(self._template(step, is_last) % step.placed.statement.words, start)
                continue
            outer, inner = step.span[0], first_kept(step)
            writer.line(inner if writer.has_comment(outer, inner) else outer, sets_apart)
            yield self._step(step, is_last)

    def _template(self, step: Part, is_last: bool) -> str:
        key = step.placed.statement.shape, is_last
        if key not in self._templates:
            writer = Writer(step.placed.text, [])
            _follow(_Layout(writer, self._checkpoint, blanks_words=True)._step(step, is_last))
            self._templates[key] = writer.text()
        return self._templates[key]

    def _step(self, step: Part, is_last: bool) -> Rule:
        node, writer = step.node, self._writer
        if isinstance(node, nodes.Let):
            self._tokens(step, node.first, node.value.first - 2)
            writer.mark(" =", token_start(step, node.value.first - 1))
            writer.space()
            yield self._expression(step.child(node.value))
            writer.mark(" in", token_start(step, node.last))
        elif isinstance(node, nodes.Function):
            self._header(step, node)
            yield self._block(step.child(node.body), token_start(step, node.body.first))
        elif isinstance(node, (nodes.ArchLine, nodes.Import)):
            has_semicolon = step.placed.statement.shape.kinds[node.last] == "SEMI"
            self._tokens(step, node.first, node.last - has_semicolon)
            writer.mark(";", token_start(step, node.last))
        else:
            yield self._expression(step)
            if not is_last:
                writer.mark(";", token_start(step, node.last))

    def _header(self, function: Part, node: nodes.Function) -> None:
        writer, keyword = self._writer, keyword_token(function, node)
        if node.locations:
            self._tokens(function, 0, keyword - 1)
            writer.next_line(token_start(function, keyword))
        writer.word("def", token_start(function, keyword))
        writer.space()
        name = function.placed.statement.shape.word_tokens[node.name]
        self._tokens(function, name, node.body.first - 1)

    def _expression(self, part: Part) -> Rule:
        part = part.bare()
        node, writer = part.node, self._writer
        if part.is_sequence():
            yield self._group(part)
        elif isinstance(node, nodes.If):
            yield self._if(part, node, may_be_one_line=True)
        elif isinstance(node, nodes.While):
            yield self._guard(part, node.guard)
            yield self._block(part.child(node.body), token_start(part, node.guard.last + 1))
        elif isinstance(node, nodes.Par):
            yield self._par(part, part.child(node.body))
        elif isinstance(node, (nodes.Deref, nodes.Not)):
            self._tokens(part, node.first, node.first)
            yield self._operand(part.child(node.value), _LOOSE_OPERANDS)
        elif isinstance(node, nodes.Operation):
            yield self._operation(part, node)
        elif isinstance(node, (nodes.MkRef, nodes.Assign)):
            self._tokens(part, node.first, node.first)
            if isinstance(node, nodes.Assign):
                writer.mark(" :=", token_start(part, node.first + 1))
            writer.space()
            yield self._expression(part.child(node.value))
        elif isinstance(node, nodes.Free):
            name = part.placed.statement.shape.word_tokens[node.qubit]
            self._tokens(part, node.first, node.first)
            writer.space()
            self._tokens(part, name, name)
        elif isinstance(node, nodes.Call) and not node.locations:
            self._tokens(part, node.first, node.first)
            opener = part.placed.statement.shape.kinds.index("LPAR", node.first)
            self._tokens(part, opener, node.last)
        elif isinstance(node, (nodes.Seq, nodes.Hole)):
            writer.word("(", token_start(part, node.first))
            writer.mark(")", token_start(part, node.last))
        else:
            self._tokens(part, node.first, node.last)

    def _group(self, part: Part) -> Rule:
        writer = self._writer
        writer.word("(", part.span[0])
        if not only_names_a_value(part) or writer.has_comment(*part.span):
            yield self._indented(part, ")")
            return
        (binding, _), (result, _) = part.steps()
        yield self._step(binding, is_last=False)
        writer.space()
        yield self._expression(result)
        writer.mark(")", 0)

    def _if(self, part: Part, node: nodes.If, may_be_one_line: bool) -> Rule:
        writer, then = self._writer, part.child(node.then)
        is_short = node.otherwise is None and is_simple(then)
        is_one_line = may_be_one_line and is_short and not writer.has_comment(*part.span)
        yield self._guard(part, node.condition)
        if is_one_line:
            writer.mark(" { ", 0)
            yield self._expression(then)
            writer.mark(" }", 0)
            return
        yield self._block(then, token_start(part, node.condition.last + 1))
        if node.otherwise is None:
            return
        keyword = token_start(part, node.then.last + 1)
        writer.space_or_line(keyword)
        writer.word("else", keyword)
        inner = part.child(node.otherwise).bare()
        if isinstance(inner.node, nodes.If) and not writer.has_comment(keyword, inner.span[0]):
            writer.space()
            yield self._if(inner, inner.node, may_be_one_line=False)
        else:
            yield self._block(part.child(node.otherwise), token_start(part, node.otherwise.first))

    def _par(self, part: Part, body: Part) -> Rule:
        """Brackets around a lone arm stay too: without them, its steps would be arms."""
        writer = self._writer
        self._tokens(part, part.node.first, part.node.first)
        writer.mark(" {", body.span[0])
        if body.is_sequence() or writer.has_comment(*body.span):
            writer.indent()
            yield self.steps(body.steps() if body.is_sequence() else ())
            writer.dedent(body.span[1])
        writer.mark("}", 0)

    def _guard(self, part: Part, condition: nodes.Node) -> Rule:
        self._tokens(part, part.node.first, part.node.first)
        self._writer.space()
        yield self._operand(part.child(condition), _HARD_TO_READ)

    def _operation(self, part: Part, node: nodes.Operation) -> Rule:
        for operand in node.operands:
            if operand is not node.operands[0]:
                self._writer.space()
                self._tokens(part, operand.first - 1, operand.first - 1)
                self._writer.space()
            yield self._operand(part.child(operand), _LOOSE_OPERANDS)

    def _operand(self, part: Part, bracketed: tuple[type[nodes.Node], ...]) -> Rule:
        has_brackets = isinstance(part.bare().node, bracketed)
        if has_brackets:
            self._writer.mark("(", 0)
        yield self._expression(part)
        if has_brackets:
            self._writer.mark(")", 0)

    def _block(self, body: Part, opener: int) -> Rule:
        self._writer.mark(" {", opener)
        yield self._indented(body, "}")

    def _indented(self, body: Part, closer: str) -> Rule:
        writer, end = self._writer, body.span[1]
        writer.indent()
        yield self.steps(body.bare().steps())
        has_closer = is_bracketed(body.placed.statement, body.node)
        writer.dedent(end if has_closer else writer.past_trailing_comment(end))
        writer.mark(closer, 0)

    def _tokens(self, part: Part, first: int, last: int) -> None:
        """Writes tokens that have no expression among them, spaced by their kinds."""
        writer, placed = self._writer, part.placed
        kinds, in_parentheses = placed.statement.shape.kinds, False
        for index in range(first, last + 1):
            kind, (start, end) = kinds[index], placed.token_spans[index]
            before = kinds[index - 1] if index > first else ""
            if kind in _MARKS and (before or kind != "LSQB"):
                is_route = before == "VIA" and kind == "LSQB" and kinds[index - 2] == "RPAR"
                writer.mark(" " * (is_route and index - 2 >= first) + SPELLING[kind], start)
                in_parentheses = kind == "LPAR" or (in_parentheses and kind != "LSQB")
                continue
            if before not in ("", "LPAR", "LSQB", "COMMA") or (
                before == "COMMA" and in_parentheses
            ):
                writer.space()
            if kind in WORD_KINDS:
                writer.word("%s" if self._blanks_words else placed.text[start:end], start)
            else:
                writer.word("measure" if kind == "MEAS" else SPELLING[kind], start)
