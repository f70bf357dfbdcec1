from xml.etree import ElementTree

import pytest

from qls.cli.main import main

PROGRAM = """arch grid(3, 1)
[x, y] def join(p: qbit(x), q: qbit(y)) {
    let m = measure[Z,Z](p, q) in ()
}
let a = init(l0) in
let ψ = init(l2) in
join[l0, l2](a, ψ);
let c = init(l1) in
join[l0, l2](a, ψ)
"""


@pytest.fixture
def draw(tmp_path, monkeypatch, capsysbinary):
    """Gives the exit status, the output and the messages."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, text=PROGRAM, name="p.qls"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        status = main(["draw", name, *arguments])
        output, messages = capsysbinary.readouterr()
        return status, output, messages.decode()

    return run


def title(svg):
    return ElementTree.fromstring(svg).findtext("{*}title")


def words(svg):
    return {one.text for one in ElementTree.fromstring(svg).findall(".//{*}text")}


def test_it_writes_the_picture_of_a_line(draw, tmp_path):
    assert draw("--line", "6", "-o", "out.svg") == (0, b"", "")
    svg = (tmp_path / "out.svg").read_bytes()
    assert title(svg) == "allocates ψ at l2"
    assert words(svg) == {"a", "ψ", "l0", "l1", "l2", "qubit", "allocated qubit"}


def test_with_no_line_it_draws_the_first_failure_or_the_end(draw):
    assert "c at l1 blocks the way" in title(draw()[1])
    assert (
        title(draw(text="arch grid(1, 1) let a = init(l0) in free a")[1]) == "0 qubits on the chip"
    )


def test_a_line_in_a_function_can_be_drawn_for_each_call(draw):
    assert "through l1" in title(draw("--line", "3", "--call", "7")[1])
    assert "no free route" in title(draw("--line", "3", "--call", "9")[1])


def test_every_shape_that_is_used_is_defined(draw):
    root = ElementTree.fromstring(draw()[1])
    used = {one.get("{http://www.w3.org/1999/xlink}href") for one in root.findall(".//{*}use")}
    assert used == {"#" + one.get("id") for one in root.find("{*}defs")}
    assert "#blocker" in used


def test_names_from_a_graph_stay_text(draw, tmp_path):
    (tmp_path / "g.json").write_text('{"nodes": [{"id": "l0"}, {"id": "l1"}], "edges": []}')
    graph = tmp_path / "<b>&.json"
    try:
        (tmp_path / "g.json").rename(graph)
    except OSError:
        pytest.skip("this file system has no such names")
    text = "let a = init(l0) in let b = init(l1) in let m = measure[Z,Z](a, b) in ()"
    assert "<b>&.json" in title(draw("--arch", graph.name, text=text)[1])


def test_a_large_chip_is_cropped_to_the_operation(draw):
    svg = draw("--line", "2", text="arch grid(256, 256)\nlet a = init(l30000) in ()")[1]
    assert len({word for word in words(svg) if word[1:].isdigit()}) == 13 * 13
    assert "l30000" in words(svg)


def test_instructions_of_liblsqecc(draw, tmp_path):
    (tmp_path / "p.layout.txt").write_text("QrQ\n")
    text = "DeclareLogicalQubitPatches 0,1\nMultiBodyMeasure 0:X,1:X\n"
    assert "through l1" in title(draw("--line", "2", text=text, name="p.lli")[1])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--line 10", "--line 10 is not in the file, which has 9 lines"),
        ("--line 0", "--line 0 is not in the file"),
        ("--call 7", "--call needs --line"),
        ("--line 5 --call 7", "line 5 is not in one"),
        ("--line 3 --call 5", "line 5 has no call"),
        ("-o p.qls", "should end in .svg"),
        ("-o missing/out.svg", "cannot be written"),
    ],
)
def test_a_bad_request_is_refused(draw, tmp_path, arguments, message):
    status, output, messages = draw(*arguments.split())
    assert (status, output) == (2, b"")
    assert message in messages
    assert (tmp_path / "p.qls").read_text(encoding="utf-8") == PROGRAM


def test_an_input_is_never_overwritten(draw, tmp_path):
    assert "is an input" in draw("-o", "program", name="program")[2]
    assert (tmp_path / "program").read_text(encoding="utf-8") == PROGRAM


def test_nothing_is_drawn_for_a_faulty_program_or_with_no_graph(draw):
    status, output, messages = draw(text="arch grid(1, 1) free a")
    assert (status, output) == (1, b"")
    assert "unknown-name" in messages
    status, output, messages = draw(text="()")
    assert (status, output) == (2, b"")
    assert "no-arch" in messages
