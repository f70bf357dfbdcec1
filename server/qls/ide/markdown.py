"""Markdown in which the user's text stays text."""

from __future__ import annotations

import re


def code_block(text: str, language: str = "qls") -> str:
    fence = "`" * max(3, _longest_backtick_run(text) + 1)
    return f"{fence}{language}\n{text}\n{fence}"


def code_span(text: str) -> str:
    text = " ".join(text.splitlines())
    fence = "`" * (_longest_backtick_run(text) + 1)
    return f"{fence} {text} {fence}" if "`" in text else f"`{text}`"


def _longest_backtick_run(text: str) -> int:
    return max(map(len, re.findall("`+", text)), default=0)
