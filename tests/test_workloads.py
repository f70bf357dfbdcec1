"""The benchmark programs get the right answers at full size."""

import random
import re
from collections import deque

import pytest

import qls
import styles
import workloads
from qls.analysis.document import Analyzer
from qls.arch.resolve import ArchResolver
from support.programs import analyze


@pytest.mark.parametrize(("name", "size"), [("flat", 100_000), ("calls", 10_000), ("nested", 200)])
def test_a_safe_workload(tmp_path, name, size):
    assert qls.check_file(workloads.write(name, size, tmp_path)) == qls.Result("safe", ())


def test_nested_calls_are_visited_once_each():
    text = "\n".join(workloads.nested(200, None)).replace("(p, q)", "(p, q) via []")
    analyzer = Analyzer()
    assert analyzer.analyze(text, ArchResolver(None, "32x32")).verdict == "unsafe"
    assert 400 < analyzer.connectivity.unfolded_steps < 1000


@pytest.mark.parametrize("style", styles.STYLES)
def test_a_restyled_workload_is_safe(style):
    text = "\n".join(workloads.flat(900, random.Random(1))) + "\n"
    assert qls.check(styles.STYLES[style](text), "32x32") == qls.Result("safe", ())


def test_churn_fails_where_a_plain_search_does():
    """Searching for all 33,000 merges would take minutes, so it takes the failures and a sample."""
    lines = list(workloads.churn(100_000, random.Random(1)))
    analysis = analyze("\n".join(lines), "256x256")
    failing = {failure.merge.statement.words[0] for failure in analysis.failures}
    assert (analysis.verdict, len(failing)) == ("unsafe", 412)
    cells, occupied = {}, set()
    for number, line in enumerate(lines):
        if found := re.match(r"let (\w+) = init\(l(\d+)", line):
            cells[found[1]] = int(found[2])
            occupied.add(int(found[2]))
        elif found := re.match(r"free (\w+)", line):
            occupied.remove(cells[found[1]])
        elif f"m{number}" in failing or ("measure" in line and number % 2000 == 0):
            result, one, other = re.match(r"let (\w+) = .*\((\w+), (\w+)", line).groups()
            assert are_cut_apart(cells[one], cells[other], occupied) == (result in failing), line


def are_cut_apart(one, other, occupied):
    """Searches from both ends in turn, so a walled-in qubit ends it at once."""
    searches = [(deque([one]), {one}, other), (deque([other]), {other}, one)]
    while True:
        for queue, seen, goal in searches:
            if not queue:
                return True
            row, column = divmod(queue.popleft(), 256)
            for r, c in (row - 1, column), (row + 1, column), (row, column - 1), (row, column + 1):
                if not (0 <= r < 256 and 0 <= c < 256) or (cell := 256 * r + c) in seen:
                    continue
                if cell == goal:
                    return False
                if cell not in occupied:
                    seen.add(cell)
                    queue.append(cell)
