"""The formatter's style, case by case. Each result must also be left as it is."""

import re
import subprocess
import sys
from textwrap import dedent

import pytest

from qls.fmt import formatter as formatting
from qls.fmt.formatter import FormatError, formatted
from support.paths import DATA, ROOT, needs_data

STYLE = {
    "nothing": ("  \n\n", ""),
    "the paper's spelling": (
        "arch grid( 3 ,2 )with boundaries [la , lb]f(a:qbit( la ),r:ref ref bool){"
        "let m=meas[X , Z](a,b)via[la, lb]in(if m then Z(a));free(a)}f[l0, l1](a,r)",
        """
        arch grid(3, 2) with boundaries;

        [la,lb]
        def f(a: qbit(la), r: ref ref bool) {
            let m = measure[X,Z](a, b) via [la,lb] in
            if m { Z(a) };
            free a
        }

        f[l0,l1](a, r)
        """,
    ),
    "no locations": ("[] f() { g[]() } f()", "def f() {\n    g()\n}\n\nf()\n"),
    "a let chain is flat": (
        "let a = init(l0) in\n  let b = minit(l1) in\n    H(a);",
        "let a = init(l0) in\nlet b = minit(l1) in\nH(a)\n",
    ),
    "`;` ends a `then`": ("if c then H(a); X(a)", "if c { H(a) };\nX(a)\n"),
    "but not a `let` in it": (
        "if c then let x = c in H(a); X(a)",
        "if c {\n    let x = c in\n    H(a);\n    X(a)\n}\n",
    ),
    "`else` belongs to the nearest `if`": (
        "if a then if b then X(q) else Z(q)",
        "if a {\n    if b {\n        X(q)\n    } else {\n        Z(q)\n    }\n}\n",
    ),
    "else if": (
        "if a { X(q) } else { if b then Z(q) }",
        "if a {\n    X(q)\n} else if b {\n    Z(q)\n}\n",
    ),
    "loops and references": (
        "let r=mkref(true)in while * r do r:=* * (s)",
        "let r = mkref true in\nwhile *r {\n    r := **s\n}\n",
    ),
    "a scope keeps its brackets": (
        "((let a = c in H(a))); ((X(a))); ()",
        "(\n    let a = c in\n    H(a)\n);\nX(a);\n()\n",
    ),
    "a measurement as an expression": (
        "while let m = meas[Z](q) in m { () }",
        "while (let m = measure[Z](q) in m) {\n    ()\n}\n",
    ),
    "keywords that are names": (
        "let via = meas[X](via)via[via] in via[via](X,grid)",
        "let via = measure[X](via) via [via] in\nvia[via](X, grid)\n",
    ),
    "one blank line is kept between steps": (
        "\n\nH(a);\n\n\n\nif c {\n\nX(a);\n\nZ(a)\n\n}\n\n",
        "H(a);\n\nif c {\n    X(a);\n\n    Z(a)\n}\n",
    ),
    "comments between steps": (
        "// top  \n\n/* lead */ H(a);   // trail\n  // own\nif c { // why\nX(a) // last\n// end\n}",
        """
        // top

        /* lead */ H(a); // trail
        // own
        if c { // why
            X(a) // last
            // end
        }
        """,
    ),
    "a function keeps its comment": (
        'arch "a//b.txt" // chip\n// about f\n[x] // where\nf() {()} // done\n// main\n()',
        """
        arch "a//b.txt"; // chip

        // about f
        [x] // where
        def f() {
            ()
        } // done

        // main
        ()
        """,
    ),
    "comments within a step": (
        "f(/*1*/a/*2*/, // control\nb // target\n);\n()",
        "f(/*1*/ a /*2*/, // control\n    b); // target\n()\n",
    ),
    "comments around else": (
        "if a then X(q) // one\n// otherwise\nelse Z(q) // two",
        "if a {\n    X(q) // one\n}\n// otherwise\nelse {\n    Z(q) // two\n}\n",
    ),
    "a comment's own lines are not touched": (
        "if c {\n/* a\n b  \n*/\nH(a) }",
        "if c {\n    /* a\n b  \n*/\n    H(a)\n}\n",
    ),
    "only a comment": ("/* 100% */", "/* 100% */\n"),
    "CRLF": ("H(a); /* a\r\nb */ X(a)", "H(a); /* a\r\nb */\r\nX(a)\r\n"),
    "CR": ("H(a); // a\r\rX(a)", "H(a); // a\r\rX(a)\r"),
    "the first line end decides": ("H(a);\nX(a);\r\nZ(a)\r\n", "H(a);\nX(a);\nZ(a)\n"),
    "a byte-order mark": ("\ufeffH( ψ )", "\ufeffH(ψ)\n"),
}


@pytest.mark.parametrize("case", STYLE)
def test_style(case):
    source, expected = STYLE[case]
    if expected.startswith("\n"):
        expected = dedent(expected[1:])
    assert formatted(source) == expected
    assert formatted(expected) == expected


@needs_data
@pytest.mark.parametrize("name", ["cx", "flip", "safe", "type_error_if2", "unsafe2"])
def test_tysurgerys_own_programs_are_in_the_style(name):
    text = (DATA / "tysurgery" / f"{name}.qls").read_text()
    assert formatted(text).rstrip() == text.rstrip()


def test_a_syntax_error_is_refused_with_its_place():
    with pytest.raises(FormatError, match="syntax error: expected `;`") as refusal:
        formatted("H(a) X(a)")
    assert refusal.value.offset == 5


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("X(a)", "Z(a)"),
        ("init", "minit"),
        ("true", "false"),
        ("// note", ""),
        ("via []", ""),
        ("f[x](y)", "f(x, y)"),
        ("    X(a)\n}", "    ()\n}; X(a)"),
        (" in", ""),
    ],
)
def test_a_layout_that_changed_the_program_is_caught(monkeypatch, old, new):
    lay_out = formatting.lay_out
    monkeypatch.setattr(formatting, "lay_out", lambda *given: lay_out(*given).replace(old, new))
    source = "let a=init(l0) in let m=meas[X](a) via[] in f[x](y); if true {H(a); X(a)} // note"
    with pytest.raises(FormatError, match="would have changed the program"):
        formatted(source)


def test_long_chains_need_no_stack():
    lines = [f"let a{n} = init(l{n}) in\n" for n in range(5000)]
    inner = "".join("    " + line for line in lines)
    assert formatted("if c then " + "".join(lines) + "()") == f"if c {{\n{inner}    ()\n}}\n"


def test_deep_nesting_is_formatted_in_a_process_that_has_checked_nothing():
    script = (
        "from qls.fmt.formatter import formatted\n"
        "print(formatted('while c {' * 400 + '()' + '}' * 400).count('\\n'))"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (run.stdout.strip(), run.stderr[-200:]) == ("801", "")


def test_nesting_past_the_limit_is_refused():
    with pytest.raises(FormatError, match="nested more than the limit"):
        formatted("(" * 3000 + "()" + ")" * 3000)
    with pytest.raises(FormatError, match="with braces around each arm"):
        formatted("if c then " * 499 + "()")


def test_the_manuals_example():
    page = (ROOT / "docs" / "fixes.md").read_text(encoding="utf-8")
    *_, before, after = re.findall(r"```qls\n(.*?)```", page, re.DOTALL)
    assert formatted(before) == after
