"""Markdown in which the user's text stays text."""

from __future__ import annotations

import re

# Punctuation that is markup anywhere, then what starts a list or a rule.
_MARKUP = re.compile(r"[\\`*_\[\]<>#~&$]|^[-+]|(?<=\d)[.)](?= )")


def code_block(text: str, language: str = "qls") -> str:
    fence = "`" * max(3, _longest_backtick_run(text) + 1)
    return f"{fence}{language}\n{text}\n{fence}"


def code_span(text: str) -> str:
    text = " ".join(text.splitlines())
    fence = "`" * (_longest_backtick_run(text) + 1)
    return f"{fence} {text} {fence}" if "`" in text else f"`{text}`"


def prose(text: str) -> str:
    """A user's text with its paragraphs, indented blocks and `code`, and no other markup."""
    return "\n\n".join(map(_paragraph, re.split(r"\n\s*\n", text)))


def _paragraph(text: str) -> str:
    if text.startswith("  "):
        return code_block(text, "text")
    pieces = re.split("`([^`]+)`", " ".join(text.split()))
    return "".join(
        code_span(piece) if index % 2 else _MARKUP.sub(r"\\\g<0>", piece)
        for index, piece in enumerate(pieces)
    )


def _longest_backtick_run(text: str) -> int:
    return max(map(len, re.findall("`+", text)), default=0)
