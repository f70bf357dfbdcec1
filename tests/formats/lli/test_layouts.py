"""Which layout is used, and what is said when none can be."""

import json
import subprocess
import sys

import pytest

import qls
from qls.arch.resolve import ArchResolver
from qls.cli.main import main
from qls.formats.lli.analyzer import LliAnalyzer
from support.lli_programs import DECLARE, analyze, findings
from support.paths import EXAMPLES

XX = f"{DECLARE} 0,1\nMultiBodyMeasure 0:X,1:X\n"


@pytest.fixture
def program(tmp_path):
    (tmp_path / "p.lli").write_text(XX)
    return tmp_path / "p.lli"


@pytest.mark.parametrize(
    ("name", "qubits", "rows"),
    [
        ("compact_no_clogging", 1, "QrAr/rrrM/rrrr"),
        ("compact_no_clogging", 4, "QQrAr/rrrrM/QQrrr"),
        ("compact_no_clogging", 5, "QQQrAr/rrrrrM/QQrrrr"),
        ("compact", 3, "QQrAr00000/rrrrr00000/QrrAr00000"),
        ("edpc", 3, "MrMrMrM/rrrrrrr/MrQrQrM/rrrrrrr/MrQrrrM/rrrrrrr/MrMrMrM"),
        ("edpc --notwists", 1, "YrMrY/rrrrr/MrQrM/rrrrr/YrMrY"),
        ("edpc --numlanes 2", 1, "MrrMrrM/rrrrrrr/rrrrrrr/MrrQrrM/rrrrrrr/rrrrrrr/MrrMrrM"),
        ("edpc --condensed 1 --notwists", 4, "YrMYrM/rrrrrr/MrQQrY/YrQQrM/rrrrrr/MrMYrM"),
        (
            "edpc --condensed 1 --notwists --nostagger",
            7,
            "YrMYrMrY/rrrrrrrr/MrQQrQrM/YrQQrQrY/rrrrrrrr/MrQrrrrr/rrrrrrrr/YrMYrMrM",
        ),
        (
            "edpc --explicitfactories",
            1,
            "XXXXXX000XXXXXX/" * 5
            + "XXXXXrrrrrXXXXX/XXXXXrrrrrXXXXX/XXXXXrrQrrXXXXX/XXXXXrrrrrXXXXX/XXXXXrrrrrXXXXX"
            + "/XXXXXX000XXXXXX" * 5,
        ),
    ],
)
def test_generated_layouts(name, qubits, rows):
    layout = analyze("HGate 0", name, qubits).layout.source
    assert (layout.height, layout.cells.decode()) == (rows.count("/") + 1, rows.replace("/", ""))


def test_the_slicers_options_come_as_flags_after_the_name_or_in_the_setting(program):
    """Qubits 0 and 1 touch only if they are condensed, and `--local` needs that."""
    flags = "--local", "--condensed", "1"
    assert [main(["check", str(program), "--arch", "edpc", *flags[:n]]) for n in (0, 1, 3)] == [
        0,
        1,
        0,
    ]
    assert qls.check_file(program, "edpc --local").verdict == "unsafe"
    setting = str(program.with_name("edpc --local --condensed 1"))
    analysis = LliAnalyzer().analyze(XX, ArchResolver(program, None, setting))
    assert (analysis.verdict, analysis.architecture.width) == ("safe", 6)


def test_the_option_wins_over_the_file_beside_and_that_over_the_setting(program):
    def verdict(override, fallback):
        return LliAnalyzer().analyze(XX, ArchResolver(program, override, fallback)).verdict

    setting = str(program.with_name("compact_no_clogging"))
    assert verdict(None, setting) == "safe"
    program.with_name("p.layout.txt").write_text("QXQ\n")
    assert verdict(None, setting) == "unsafe"
    assert verdict("compact_no_clogging", None) == "safe"


def test_with_no_layout_only_ids_are_checked(program):
    (found,) = qls.check_file(program).diagnostics
    assert (qls.check_file(program).verdict, found.code) == ("unchecked", "no-arch")
    assert "p.layout.txt" in found.help
    text = f"{XX}Init 2 +\nMeasureSinglePatch 2 X\nHGate 2\n"
    assert findings(analyze(text, None)) == [(1, "no-arch"), (5, "use-after-free")]


@pytest.mark.parametrize(
    ("layout", "words"),
    [
        ("Qrr\n", "has 1 `Q` cell for 2 qubits"),
        ("QrQ\nMr0\n", "both factories and `M` cells"),
        ("QrQ\nrr\n", "p.layout.txt, line 2"),
        ("a b\na b\n", "does not say which cells"),
    ],
)
def test_an_unusable_layout(program, layout, words):
    program.with_name("p.layout.txt").write_text(layout)
    result = qls.check_file(program)
    (found,) = result.diagnostics
    assert (result.verdict, found.code) == ("unchecked", "bad-arch")
    assert words in found.message


@pytest.mark.parametrize(
    ("arch", "words"),
    [
        ("3x3", "which cells"),
        ("edpc --lanes 2", "`--lanes` is not an option"),
        ("edpc --numlanes", "needs a whole number"),
        ("edpc --numlanes 999999999", "limit"),
        ("edpc --condensed --local", "unless 1 follows"),
        ("compact --notwists", "no `Y` cell"),
    ],
)
def test_an_unusable_option(program, arch, words):
    assert words in qls.check_file(program, arch).diagnostics[0].message


def test_too_many_inferred_qubits_point_at_the_id():
    (found,) = (analysis := analyze("HGate 0\nHGate 40\n", "QrQ")).diagnostics()
    assert findings(analysis) == [(2, "bad-arch")]
    assert "patch 40 is used without being created" in found.message


def test_a_folder_is_searched_for_instructions(capsys):
    assert main(["check", str(EXAMPLES / "lli"), "--format", "json"]) == 1
    files = json.loads(capsys.readouterr().out)["files"]
    assert [one["verdict"] for one in files] == ["safe", "unsafe"]


def test_the_layout_may_follow_the_program(program, capsys):
    layout = program.with_name("other.txt")
    layout.write_text("QrQ\n")
    assert main(["check", str(program), str(layout)]) == 0
    assert main(["check", str(layout), str(program)]) == 2
    assert "swapped" in capsys.readouterr().out


def test_declared_instructions_are_known_under_any_suffix(tmp_path):
    (tmp_path / "p.txt").write_text(XX)
    assert qls.check_file(tmp_path / "p.txt", "compact_no_clogging").verdict == "safe"


def test_commands_for_q_ls_say_to_import_first(program, capsys):
    assert main(["infer", str(program)]) == 2
    assert "qls import" in capsys.readouterr().err


def test_checking_q_ls_does_not_load_this_reader():
    script = (
        "import sys; from qls.cli.main import main; main(['check', sys.argv[1]]);"
        "sys.exit(any('.lli.' in name or '.qasm.' in name for name in sys.modules))"
    )
    subprocess.run([sys.executable, "-c", script, EXAMPLES / "route.qls"], check=True)
