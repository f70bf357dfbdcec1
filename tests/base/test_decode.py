import codecs
import random
import re

import pytest

from qls.base.files import UnreadableError, decode, printable
from support.graph_properties import check_decoding

TEXT = "let é = init(l0) in\r\n// ψ 補助 🙂\rfree é\n"


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (codecs.BOM_UTF32_BE, "utf-32-be"),
    ],
)
def test_unicode_is_read_and_written_back_the_same_way(mark, encoding):
    source = decode(mark + TEXT.encode(encoding))
    assert (source.text, source.encoding) == (TEXT, encoding)
    assert source.encode("ψ\r\n") == mark + "ψ\r\n".encode(encoding)


@pytest.mark.parametrize("data", [b"", codecs.BOM_UTF8, codecs.BOM_UTF16_LE])
def test_empty_file(data):
    assert decode(data).text == ""


@pytest.mark.parametrize(
    "text", ["f[é](œ)\xa0// ±5 °C", "arch “graph.txt”", "grid(3×2)", "/* £\n÷ */ é # ¶"]
)
def test_western_code_page(text):
    source = decode(text.encode("cp1252"))
    assert source.text == text
    assert source.encode(text) == text.encode("cp1252")


def test_comment_in_another_code_page_leaves_the_code_alone():
    data = b"free\xa0\xe9 // " + "量子、表".encode("cp932") + b"\n()"
    source = decode(data)
    assert re.fullmatch("free\xa0é // .*\n\\(\\)", source.text)
    assert source.encode(source.text) == data


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1251", ["кубит", "часы", "Часы", "ёж"]),
        ("cp1253", ["ψ", "χ", "φ1"]),
        ("cp1250", ["żółć", "zółć", "Łódź"]),
        ("cp932", ["補助", "量子", "あ", "い"]),
        ("gbk", ["量子", "辅助"]),
        ("cp949", ["큐비트", "보조"]),
    ],
)
def test_names_in_any_code_page_stay_whole_and_distinct(page, names):
    text = decode(f"f[{','.join(names)}]".encode(page)).text
    read = re.fullmatch(r"f\[(.*)\]", text)[1].split(",")
    assert len(set(read)) == len(names)
    assert all(re.fullmatch(r"\w+", name) for name in read)


def test_every_byte_has_its_own_character():
    high = bytes(range(128, 256))
    assert len(set(decode(high).text)) == 128
    assert len(set(decode(b"//" + high).text[2:])) == 128


def test_text_that_the_code_page_cannot_hold_is_written_as_utf8():
    assert decode(b"\xe9").encode("é ψ") == "é ψ".encode()


@pytest.mark.parametrize(
    "data",
    [
        bytes(64),
        b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\1",
        b"\x7fELF\2\1\1\0\0\0\0\0\0\0\0\0",
        b"\1\0\2\0\3\0",
        b"\x1f\x8b\x08\xff",
        b"free q;\n" * 20_000 + b"\0",
        "a\0b".encode("utf-16"),
    ],
    ids=range(7),
)
def test_binary_file(data):
    with pytest.raises(UnreadableError, match="binary"):
        decode(data)


@pytest.mark.parametrize(
    "data", [codecs.BOM_UTF8 + b"a\r\nb\r\xe9", "a\nb\nc".encode("utf-16")[:-1]]
)
def test_file_that_belies_its_mark(data):
    with pytest.raises(UnreadableError, match=r"marked as UTF-.* line 3 is not"):
        decode(data)


def test_random_bytes_are_refused_or_kept_exactly():
    rng = random.Random(1)
    pieces = [b"a", b"\0", b"\n", b"//", b"]", b"\xff\xfe", b"\xef\xbb\xbf", b"\xc3\xa9", b"\x81"]
    for _ in range(3000):
        check_decoding(b"".join(rng.choices([*pieces, rng.randbytes(1)], k=rng.randrange(8))))


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("ψ 補助", "ψ 補助"),
        ("\x1b[2J\n", "\\x1b[2J\\n"),
        ("a\u202eb\u2028\udc80", "a\\u202eb\\u2028\\udc80"),
        ("x" * 40, "x" * 40),
        ("x" * 41, "x" * 37 + "..."),
        ("\0" * 20, "\\x00" * 9 + "..."),
    ],
    ids=range(6),
)
def test_printable(text, shown):
    assert printable(text) == shown
