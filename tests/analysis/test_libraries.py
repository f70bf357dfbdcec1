"""What an import brings in, and what it refuses."""

import os
from random import Random

import pytest

from qls.analysis.document import Analyzer
from qls.arch.resolve import ArchResolver, GraphLoader
from qls.runtime.halts import Halt
from support.programs import analyze, found_errors, marked_errors
from support.running import every_outcome, program_of

MERGE = "[x,y] def m(p: qbit(x), q: qbit(y)) { measure[Z,Z](p, q) }\n"
IDLE = "[x,y] def m(p: qbit(x), q: qbit(y)) { true }\n"
CALLS_M = "[x,y] def f(p: qbit(x), q: qbit(y)) { m[x,y](p, q) }\n"
WALLED = "let a = init(l0) in let b = init(l2) in let w = init(l1) in\n"


@pytest.fixture
def check(tmp_path):
    """The program must get exactly its marked errors."""

    def check(text, arch="arch grid(3, 1);", **files):
        for name, content in files.items():
            path = tmp_path / f"{name.replace('__', '/')}.qls"
            path.parent.mkdir(exist_ok=True)
            path.write_text(content)
        (tmp_path / "main.qls").write_text(text := f"{arch} {text}")
        analysis = analyze(text, path=tmp_path / "main.qls")
        assert found_errors(analysis) == marked_errors(text)
        return analysis

    return check


def related(analysis):
    return [
        (
            one.library and one.library.name,
            (one.library or analysis).syntax.text[one.start : one.end],
        )
        for one in analysis.diagnostics()[0].related
    ]


def test_a_failing_merge_relates_its_place_in_the_library(check):
    text = f'import "a.qls";{WALLED}f[l0,l2](a, b) //~ unreachable-merge'
    analysis = check(text, a=f'import "sub/b.qls";\n{CALLS_M}', sub__b=f"// b\n{MERGE}")
    assert related(analysis) == [
        (None, "w"),
        ("a.qls", "m[x,y](p, q)"),
        ("b.qls", "measure[Z,Z](p, q)"),
    ]
    assert analysis.diagnostics()[0].related[1].message == "`f` calls `m`"


def test_a_conflict_relates_its_block_in_the_library(check):
    library = """[a,b,c,d] def both(p: qbit(a), q: qbit(b), r: qbit(c), s: qbit(d)) {
        par { let m = measure[Z,Z](p, q) in let n = measure[Z,Z](r, s) in } }"""
    text = """import "a.qls"; let p = init(l1) in let q = init(l7) in let r = init(l3) in
        let s = init(l5) in both[l1,l7,l3,l5](p, q, r, s) //~ route-conflict"""
    places = related(check(text, "arch grid(3, 3);", a=library))
    assert places[0] == ("a.qls", "par")
    assert {*places[1:]} == {("a.qls", "measure[Z,Z](p, q)"), ("a.qls", "measure[Z,Z](r, s)")}


@pytest.mark.parametrize(("own", "theirs"), [(IDLE, MERGE), (MERGE, IDLE)])
def test_a_function_hides_an_imported_one_only_from_its_own_file(check, own, theirs):
    for call, body in ("m", own), ("f", theirs):
        mark = "//~ unreachable-merge" * (body is MERGE)
        analysis = check(
            f'import "a.qls";{own}{WALLED}{call}[l0,l2](a, b) {mark}', a=theirs + CALLS_M
        )
        if body is MERGE:
            with pytest.raises(Halt) as halt:
                list(every_outcome(program_of(analysis)))
            shown = halt.value.diagnostic(program_of(analysis))
            assert analysis.text[shown.start : shown.end].startswith(("f[", "measure"))
        else:
            assert [one.value for _, one, _ in every_outcome(program_of(analysis))] == [True]


def test_a_library_passes_on_nothing_that_it_imports(check):
    check(f'import "a.qls";{WALLED}m[l0,l2](a, b) //~ unknown-name', a='import "b.qls";', b=MERGE)


def test_its_chip_and_its_main_expression_are_ignored(check):
    library = f'arch "missing.txt";\n{IDLE}nonsense[l9](z)'
    assert check(f'import "a.qls";{WALLED}m[l0,l2](a, b)', a=library).verdict == "safe"


def test_libraries_may_import_and_call_each_other_and_the_program(check):
    body = "[x,y] def {}(p: qbit(x), q: qbit(y)) {{ if true {{ {}[x,y](p, q) }} else {{ {} }} }}"
    first = 'import "b.qls";' + body.format("f", "g", "true")
    second = 'import "a.qls"; import "./main.qls";' + body.format("g", "f", "m[x,y](p, q)")
    check(f'import "a.qls";{MERGE}{WALLED}f[l0,l2](a, b) //~ unreachable-merge', a=first, b=second)


@pytest.mark.parametrize(
    ("library", "words"),
    [
        ("def f() { H( }", "a.qls has an error on line 1: expected"),
        ("def f() { () }\nlet x = ", "a.qls has an error on line 2"),
        ("\ndef f() { H(q) }", "line 2: `q` is not defined"),
        ("def f() { f() }", "`f` never returns"),
        ("def f() { () }\ndef f() { () }", "the function `f` appears twice"),
        ('import "gone.qls"; def f() { () }', "gone.qls does not exist"),
        ('import "b.qls"; def f() { () }', "a.qls needs b.qls, which has an error on line 1"),
        ("\0", "is a binary file"),
    ],
)
def test_a_faulty_library_is_one_error_on_its_import(check, library, words):
    analysis = check('import "a.qls"; //~ bad-import\nf()', a=library, b="def g() { free z }")
    assert analysis.verdict == "error" and analysis.cost() is None
    assert words in analysis.diagnostics()[0].message


@pytest.mark.parametrize("source", ['""', '"."', '"std"', "gates"])
def test_an_import_of_no_file(check, source):
    check(f"import {source}; //~ bad-import\nf()")


def test_two_imports_of_one_name(check):
    text = 'import "a.qls";\nimport "b.qls"; //~ bad-import\n()'
    assert check(text, a=MERGE, b=IDLE).diagnostics()[0].title == "two imports define `m`"
    check('import "a.qls"; import "./a.qls"; import std; import std; ()')


def test_an_import_comes_before_the_functions(check):
    check("def f() { () }\nimport std; //~ syntax\n()")
    check("if true {\nimport std; //~ syntax\n() }")


def test_a_library_has_the_boundaries_of_the_program(check):
    library = "arch grid(1, 1) with boundaries; [l] def f(q: qbit(l)) { if true { H(q) } }"
    check('import "a.qls"; ()', a=library)
    check('import "a.qls"; //~ bad-import\n()', "arch grid(1, 1) with boundaries;")


def test_an_untrusted_workspace_reads_only_its_own_libraries_and_std(tmp_path):
    (work := tmp_path / "work").mkdir()
    (tmp_path / "outside.qls").write_text("secret words")
    (work / "relay.qls").write_text('import "../outside.qls";')
    os.symlink(tmp_path / "outside.qls", work / "link.qls")
    for name in "../outside.qls", "relay.qls", "link.qls":
        resolver = ArchResolver(work / "a.qls", loader=GraphLoader().within([work]))
        analysis = Analyzer().analyze(f'arch grid(1, 1); import std; import "{name}"; ()', resolver)
        (found,) = analysis.diagnostics()
        assert "not trusted" in found.message
        assert tmp_path / "outside.qls" not in resolver.libraries


def test_an_edit_of_the_program_types_and_parses_no_library(tmp_path):
    (tmp_path / "a.qls").write_text(MERGE)
    analyzer, resolver = Analyzer(), ArchResolver(tmp_path / "main.qls")
    text = f'arch grid(3, 1); import std; import "a.qls";\n{WALLED}'
    before = analyzer.analyze(text + "()", resolver).program
    after = analyzer.analyze(text + "H(a)", resolver).program
    assert after.imports is before.imports and after.functions is before.functions


class _Interrupted(Exception):
    pass


def _random_file(rng, is_main):
    """Mostly sound, so that most checks reach the merges."""
    bodies = ["true", "measure[Z,Z](p, q)", "measure[X,X](p, q)", "H(p); true"]
    bodies += [f"if true {{ {name}[x,y](p, q) }} else {{ true }}" for name in "fg"]
    header, functions = "", ""
    if is_main:
        header = f"arch grid(3, 2){rng.choice(['', '', ' with boundaries'])};"
    for name in rng.sample("abc", rng.choice([1, 1, 1, 2] if is_main else [0, 0, 1])):
        header += f'import "{name}.qls";\n'
    for name in rng.sample("fg", rng.choice([0, 0, 1] if is_main else [1, 2, 2, 2])):
        body = rng.choice(bodies) if rng.random() < 0.95 else rng.choice(["free p; true", "(("])
        functions += f"[x,y] def {name}(p: qbit(x), q: qbit(y)) {{ {body} }}\n"
    main = WALLED + "let v = init(l4) in let r = f[l0,l2](a, b) in g[l0,l2](a, b)"
    return header + "\n" * rng.randrange(2) + functions + main * is_main


def _outcome(analysis):
    def place(label):
        return label.library and label.library.path, label.start, label.end, label.message

    found = [(d.code, d.start, d.message, *map(place, d.related)) for d in analysis.diagnostics()]
    return analysis.verdict, found, analysis.cost()


@pytest.mark.parametrize("seed", range(2))
def test_after_any_edits_of_libraries_the_result_is_that_of_a_fresh_check(tmp_path, seed):
    rng, unsaved, verdicts = Random(seed), {}, set()
    loader, analyzer = GraphLoader(unsaved.get), Analyzer()
    main = _random_file(rng, True)

    def interrupt(_):
        if rng.random() < 0.2:
            raise _Interrupted

    for _ in range(250):
        path, action = tmp_path / f"{rng.choice('abc')}.qls", rng.random()
        if action < 0.2:
            main = _random_file(rng, True)
        elif action < 0.6:
            path.write_text(_random_file(rng, False))
        elif action < 0.8:
            unsaved[path] = _random_file(rng, False)
        elif action < 0.97:
            unsaved.pop(path, None)
        else:
            path.unlink(missing_ok=True)
        resolver = ArchResolver(tmp_path / "main.qls", loader=loader)
        try:
            analysis = analyzer.analyze(main, resolver, interrupt if rng.random() < 0.3 else None)
        except _Interrupted:
            continue
        if rng.random() < 0.2:
            with analysis.trial([_random_file(rng, True)], resolver):
                pass
        fresh = ArchResolver(tmp_path / "main.qls", loader=GraphLoader(unsaved.get))
        assert _outcome(analysis) == _outcome(Analyzer(keeps_memos=False).analyze(main, fresh))
        verdicts.add(analysis.verdict)
    assert verdicts == {"safe", "unsafe", "error"}
