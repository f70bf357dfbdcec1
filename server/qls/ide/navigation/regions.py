"""The stretches of text that fold, and those that a selection grows through."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from qls.analysis.document import Analysis
from qls.base.effort import MOST_CHARACTERS, Checkpoint, carry_on
from qls.syntax import nodes
from qls.syntax.parser import Syntax
from qls.syntax.positions import Placed, Span, statements_between, token_under
from qls.syntax.recovery.indentation import starts_line
from qls.syntax.scanner import COMMENT, tokens
from qls.syntax.tree import Block

_CLOSERS = {"LBRACE": "RBRACE", "LPAR": "RPAR", "LSQB": "RSQB"}


class Fold(NamedTuple):
    first_line: int
    last_line: int
    is_comment: bool = False


def folds(analysis: Analysis, checkpoint: Checkpoint = carry_on) -> Iterator[Fold]:
    """Outer ones before inner ones. In a large file, only functions and long blocks fold."""
    syntax, lines = analysis.syntax, analysis.lines
    text = syntax.text
    is_small = len(text) <= MOST_CHARACTERS
    if is_small:
        statements = statements_between(text, syntax.root, 0, len(text))
    else:
        statements = _with_blocks(syntax)
    for placed in statements:
        checkpoint()
        for start, end in _foldable(placed):
            # A closing bracket that starts its line stays in view, as `} else {` must.
            first = lines.position(start)[0]
            last = lines.position(end)[0] - starts_line(text, end)
            if first < last:
                yield Fold(first, last)
    if is_small:
        yield from _comment_folds(analysis, checkpoint)


def selections(syntax: Syntax, offset: int) -> list[Span]:
    """Ever larger spans around the offset, from its token to the whole file."""
    spans = {(0, len(syntax.text))}
    for placed in statements_between(syntax.text, syntax.root, offset, offset):
        at, kinds = placed.token_spans, placed.statement.shape.kinds
        spans.update(map(placed.span, placed.statement.shape.node.descendants()))
        for opener, closer in _bracket_pairs(kinds):
            spans.add((at[opener][0], at[closer][1]))
            if opener + 1 < closer and kinds[opener + 1] != "HOLE":
                spans.add((at[opener + 1][0], at[closer - 1][1]))
    found = token_under(syntax.text, syntax.root, offset)
    chain = [found[0].token_spans[found[1]] if found else (offset, offset)]
    for start, end in sorted(spans, key=lambda span: (span[1] - span[0], span)):
        if start <= chain[-1][0] and chain[-1][1] <= end and (start, end) != chain[-1]:
            chain.append((start, end))
    return chain if found else chain[1:] or chain


def _foldable(placed: Placed) -> Iterator[Span]:
    """From each opening bracket to its closing one, and each arm that has no brackets."""
    at, kinds = placed.token_spans, placed.statement.shape.kinds
    for opener, closer in sorted(_bracket_pairs(kinds)):
        yield at[opener][0], at[closer][0]
    for node in placed.statement.shape.node.descendants():
        for arm in node.children()[1:] if isinstance(node, nodes.If | nodes.While) else ():
            if kinds[arm.first] not in (*_CLOSERS, "IF"):
                yield at[arm.first - 1][0], at[arm.last][1]


def _bracket_pairs(kinds: tuple[str, ...]) -> Iterator[tuple[int, int]]:
    open_tokens: list[int] = []
    for token, kind in enumerate(kinds):
        if kind in _CLOSERS:
            open_tokens.append(token)
        elif open_tokens and kind == _CLOSERS[kinds[open_tokens[-1]]]:
            yield open_tokens.pop(), token


def _with_blocks(syntax: Syntax) -> Iterator[Placed]:
    yield from (Placed(syntax.text, one) for one in syntax.declarations if not one.blocks)
    pending: list[tuple[Block, int]] = [(syntax.root, 0)]
    for block, base in pending:  # It grows, level by level.
        for segment in block.segments:
            offset = base + segment.start
            for statement in segment.statements if segment.has_blocks else ():
                if statement.blocks:
                    yield Placed(syntax.text, statement, offset)
                    pending += ((inner, offset + inner.start) for inner in statement.blocks)
                offset += statement.length


def _comment_folds(analysis: Analysis, checkpoint: Checkpoint) -> Iterator[Fold]:
    """Comments on lines of their own fold together if no line parts them."""
    text, lines = analysis.syntax.text, analysis.lines
    runs: list[Fold] = []
    is_in_run = False
    for kind, start, end in tokens(text, 0, len(text), True):
        checkpoint()
        if kind == COMMENT:
            first, last = lines.position(start)[0], lines.position(end)[0]
            if is_in_run and first <= runs[-1].last_line + 1:
                first = runs.pop().first_line
            runs.append(Fold(first, last, is_comment=True))
        is_in_run = kind == COMMENT and starts_line(text, start)
    return (run for run in runs if run.first_line < run.last_line)
