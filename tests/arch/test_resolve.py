import os
import time
from pathlib import Path

import pytest

from qls.arch import loader as loader_module
from qls.arch.errors import ArchError
from qls.arch.graph import Lattice
from qls.arch.resolve import ArchResolver, GraphLoader
from qls.base.limits import MAX_GRAPH_FILE_BYTES, LimitError


@pytest.fixture
def program(tmp_path):
    return tmp_path / "a.qls"


def write(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(text)
    return path


def test_order_of_precedence(program, tmp_path):
    beside = write(tmp_path / "graph.txt", "beside")
    named = write(tmp_path / "mes puces" / "é.txt", "named")
    setting = write(tmp_path / "setting.txt", "setting")
    given = write(tmp_path / "given.txt", "given")

    def answer(override, request):
        resolver = ArchResolver(program, override, str(setting))
        return resolver.resolve(request).name(0), resolver.consulted

    assert answer(given, (2, 2)) == answer(str(given), "gone.txt") == ("given", [given])
    assert answer(Lattice(1, 1), "gone.txt") == answer(None, (2, 2)) == ("l0", [])
    assert answer(None, "mes puces/é.txt") == ("named", [named])
    assert answer(None, None) == ("beside", [beside])
    beside.unlink()
    assert answer(None, None) == ("setting", [beside, setting])


def test_no_graph(program):
    resolver = ArchResolver(program, fallback="")
    for _ in range(2):
        assert resolver.resolve(None) is None
        assert resolver.consulted == [program.with_name("graph.txt")]
    assert ArchResolver().resolve(None) is None


def test_faulty_graph_does_not_give_way_to_the_fallback(program):
    program.with_name("graph.txt").mkdir()
    with pytest.raises(ArchError, match=r"graph\.txt is a folder"):
        ArchResolver(program, fallback="2x2").resolve(None)


@pytest.mark.parametrize("setting", ["3x2", " 3 X 2 ", "3×2", "grid(3, 2)", "grid (03,2)"])
def test_grid_settings(setting):
    for resolver in ArchResolver(override=setting), ArchResolver(fallback=setting):
        chip = resolver.resolve(None)
        assert (chip.width, chip.height) == (3, 2)


@pytest.mark.parametrize(
    "size", [(0, 3), (3, 0), (-2, -2), (0, 10**30), (0, 10**5000)], ids=range(5)
)
def test_empty_grids(size):
    with pytest.raises(ArchError, match="has no locations"):
        ArchResolver().resolve(size)


def test_huge_grids():
    for size in (10**6, 10**6), (1, 10**5000):
        with pytest.raises(LimitError):
            ArchResolver().resolve(size)
    with pytest.raises(LimitError):
        ArchResolver(override="1x" + "9" * 5000).resolve(None)


def test_huge_file(tmp_path):
    path = write(tmp_path / "graph.txt", "")
    os.truncate(path, MAX_GRAPH_FILE_BYTES + 1)
    with pytest.raises(LimitError, match="128 MiB"):
        GraphLoader().load(path)


@pytest.mark.parametrize(
    ("request_", "phrase"),
    [
        ("gone.txt", "starts from the program's folder"),
        ("3x2", "`arch grid(3, 2)`"),
        ("", "empty"),
        ("../a\0b", "not a valid file name"),
        ("../\ud800", "\\ud800"),
    ],
    ids=range(5),
)
def test_bad_arch_lines(program, request_, phrase):
    with pytest.raises(ArchError) as caught:
        ArchResolver(program).resolve(request_)
    assert phrase in caught.value.message + caught.value.hint


def test_paths_with_backslashes_and_parent_steps(tmp_path):
    chip = write(tmp_path / "chips" / "a.txt", "home")
    resolver = ArchResolver(write(tmp_path / "programs" / "a.qls", ""))
    assert resolver.resolve("..\\chips\\a.txt").names == ["home"]
    assert chip in resolver.consulted


@pytest.mark.skipif(os.name != "posix", reason="needs links")
def test_links(tmp_path):
    real = write(tmp_path / "deep" / "chip.txt", "right")
    write(tmp_path / "chip.txt", "wrong")
    (tmp_path / "deep" / "programs").mkdir()
    (tmp_path / "link").symlink_to("deep/programs")
    assert ArchResolver(tmp_path / "link" / "a.qls").resolve("../chip.txt").names == ["right"]

    (tmp_path / "graph.txt").symlink_to(real)
    for opened in real, tmp_path / "graph.txt":
        resolver = ArchResolver(tmp_path / "a.qls", loader=GraphLoader({opened: "edited"}.get))
        assert resolver.resolve(None).names == ["edited"]
        assert resolver.consulted == [tmp_path / "graph.txt", real]


def test_open_text_wins_and_need_not_be_saved(program):
    beside = program.with_name("graph.txt")
    buffers = {beside: "one"}
    resolver = ArchResolver(program, loader=GraphLoader(buffers.get))
    first = resolver.resolve(None)
    write(beside, "one")
    assert resolver.resolve(None) is first
    buffers.clear()
    assert resolver.resolve(None) is first
    buffers[beside] = "two"
    assert resolver.resolve(None).names == ["two"]
    buffers.clear()
    assert resolver.resolve(None).names == ["one"]


def test_quick_saves_of_equal_size_are_all_seen(tmp_path):
    loader = GraphLoader()
    for number in range(100, 200):
        assert loader.load(write(tmp_path / "graph.txt", f"l{number}")).names == [f"l{number}"]


def test_settled_files_are_read_once(tmp_path, monkeypatch):
    good, bad = write(tmp_path / "good.txt", "a b"), write(tmp_path / "bad.txt", "a b c\na z")
    reads = []
    read_source, later = loader_module.read_source, time.time_ns() + 10**10
    monkeypatch.setattr(time, "time_ns", lambda: later)
    monkeypatch.setattr(
        loader_module, "read_source", lambda *given: reads.append(given[0]) or read_source(*given)
    )
    loader = GraphLoader()
    first = loader.load(good)
    for _ in range(2):
        assert loader.load(good) is first
        with pytest.raises(ArchError, match=r"bad\.txt, line 2") as caught:
            loader.load(bad)
        assert (caught.value.column, caught.value.path) == (3, bad)
    assert reads == [good, bad]
    loader.forget(good)
    assert loader.load(good) is not first
    assert loader.load(write(bad, "a b c")).size == 3


def test_cache_is_bounded():
    loader = GraphLoader(lambda _: "a b")
    kept, dropped = loader.grid(2, 2), loader.grid(3, 3)
    for number in range(loader_module.MAX_CACHED_GRAPHS):
        loader.load(Path(f"{number}.txt"))
        assert loader.grid(2, 2) is kept
    assert loader.grid(3, 3) is not dropped
    largest = loader.grid(2048, 2048)
    assert loader.grid(2048, 2048) is largest
    loader.grid(2048, 2047)
    assert loader.grid(2048, 2048) is not largest
