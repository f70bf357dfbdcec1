import gc
import sys
import weakref
from types import SimpleNamespace

import pytest

from qls.lsp import garbage
from qls.lsp.garbage import Collector


class Tree:
    """Many objects in cycles, as in a syntax tree."""

    def __init__(self, size):
        self.children = [[self] for _ in range(size)]


@pytest.fixture(params=["with a count of blocks", "without, as on Pyodide"])
def collector(request, monkeypatch):
    if request.param.startswith("without"):
        monkeypatch.setattr(garbage, "sys", SimpleNamespace(getallocatedblocks=lambda: 0))
    collector = Collector()
    collector.take_over()
    yield collector
    gc.unfreeze()
    gc.enable()


def test_a_closed_file_is_freed_at_the_next_pause_and_not_before(collector):
    tree = Tree(1000)
    alive = weakref.ref(tree)
    collector.after_job()
    assert collector.idle_delay() is None
    del tree
    collector.released()
    collector.after_job()
    assert alive() is not None
    assert collector.idle_delay() is not None
    collector.when_idle()
    assert alive() is None
    assert collector.idle_delay() is None


def test_opening_a_large_file_is_no_cause_to_collect_but_rebuilding_it_is(collector):
    size = sys.getallocatedblocks() // 2 + 50_000
    with collector.keeping():
        tree = Tree(size)
    collector.after_job()
    assert collector.idle_delay() is None
    tree = Tree(len(tree.children))
    collector.after_job()
    assert collector.idle_delay() is not None


def test_garbage_stays_bounded_with_no_pause(collector):
    start = sys.getallocatedblocks()
    for _ in range(40):
        tree = Tree(start // 10)
        collector.after_job()
        del tree
        assert sys.getallocatedblocks() < 4 * start + 200_000
