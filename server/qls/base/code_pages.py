"""Text in a Windows code page, which a file does not name.

A wrong guess at a double-byte page would swallow the ASCII after an accented letter. So each byte
becomes one character of its own: ASCII stays, and names that differ stay different.
"""

from __future__ import annotations

import codecs
import re

WESTERN = "cp1252"
UNKNOWN_PAGE = "unknown code page"

# Windows gives the five bytes that the page leaves out the characters of the same number.
_WESTERN_TABLE = "".join(
    bytes([byte]).decode(WESTERN, "ignore") or chr(byte) for byte in range(256)
)
# In other pages, what Western text has as symbols are letters or halves of letters. Letters of a
# script that no Windows page holds stand in for them, so that a name remains one word.
_TABLES = {
    WESTERN: _WESTERN_TABLE,
    UNKNOWN_PAGE: "".join(
        character if byte < 128 or character.isalpha() else chr(0x1400 + byte)
        for byte, character in enumerate(_WESTERN_TABLE)
    ),
}
_COMMENT = re.compile(r"(?://|#)[^\r\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)
_PASTED = "‘’“”„«»–—…•·×"
_SYMBOL = r"[^\0-\x7f\w\xa0]"
_LETTER_OR_SYMBOL = r"[^\0-\x7f\xa0]"
_NOT_WESTERN = re.compile(
    f"{_SYMBOL}(?:(?<![{_PASTED}])|{_LETTER_OR_SYMBOL}|(?<={_LETTER_OR_SYMBOL}.))"
)


def decode_code_page(data: bytes) -> tuple[str, str]:
    """The text and its page: Western, unless that would put stray symbols outside comments."""
    text = _decode(data, WESTERN)
    if _NOT_WESTERN.search(_COMMENT.sub(" ", text)):
        return _decode(data, UNKNOWN_PAGE), UNKNOWN_PAGE
    return text, WESTERN


def encode_code_page(text: str, page: str) -> bytes:
    """Raises `UnicodeEncodeError` for a character that the page lacks."""
    return codecs.charmap_encode(text, "strict", codecs.charmap_build(_TABLES[page]))[0]


def _decode(data: bytes, page: str) -> str:
    return codecs.charmap_decode(data, "strict", _TABLES[page])[0]
