import os
import random
from pathlib import Path

import pytest

from qls.arch.confinement import is_within
from qls.arch.errors import ArchError
from qls.arch.resolve import ArchResolver, GraphLoader

GRAPH = "l0 l1\nl0 l1\n"


@pytest.fixture
def work(tmp_path):
    """A workspace that is itself reached through a link, beside a folder that is not in it."""
    for folder in ("real/sub/deep", "real-secret"):
        (tmp_path / folder).mkdir(parents=True)
        (tmp_path / folder / "g.txt").write_text(GRAPH)
    links = {
        "work": "real",
        "real/in": "sub/deep",
        "real/absolute": tmp_path / "work/sub",
        "real/out": "../real-secret",
        "real/chain": "out/g.txt",
        "real/graph.txt": tmp_path / "real-secret/g.txt",
        "real/loop": "loop",
        "real-secret/back": "../real/sub/deep",
    }
    for name, target in links.items():
        (tmp_path / name).symlink_to(target)
    return tmp_path / "work"


def resolver(work):
    return ArchResolver(work / "a.qls", loader=GraphLoader().within([work]))


@pytest.mark.parametrize(
    "written", ["in/g.txt", "absolute/deep/g.txt", "sub/../in/g.txt", "sub\\deep\\g.txt"]
)
def test_paths_inside_are_read(work, written):
    assert resolver(work).resolve(written).size == 2


@pytest.mark.parametrize(
    "written",
    [
        None,
        "../real-secret/g.txt",
        "..\\real-secret\\g.txt",
        "../real-secret/missing.txt",
        "out/g.txt",
        "out/back/g.txt",
        "in/../../out/g.txt",
        "chain",
        "loop",
        "//host.invalid/share/g.txt",
        "\\\\host.invalid\\share\\g.txt",
        "\\\\?\\UNC\\host.invalid\\share\\g.txt",
    ],
)
def test_nothing_outside_is_even_looked_at(work, written, monkeypatch):
    def guarded(real):
        def call(path, *rest, **options):
            # Before the call, so that a faulty guard cannot reach a share from here either.
            text = os.fspath(path)
            assert not text.startswith(("//", "\\\\")) and not text.count("/real-secret")
            return real(path, *rest, **options)

        return call

    confined = resolver(work)
    with monkeypatch.context() as patch, pytest.raises(ArchError, match="not trusted"):
        for name in ("stat", "lstat", "readlink", "open"):
            patch.setattr(os, name, guarded(getattr(os, name)))
        confined.resolve(written)
    assert all(is_within(path, [work]) for path in confined.consulted)


def test_a_cached_graph_is_refused_too(work):
    loader = GraphLoader()
    assert loader.load(work / "chain").size == 2
    with pytest.raises(ArchError, match="not trusted"):
        loader.within([work]).load(work / "chain")


def test_what_is_allowed_really_is_inside(work):
    rng = random.Random(1)
    names = ["..", "..", "in", "out", "sub", "deep", "absolute", "back", "real", "work", "chain"]
    paths = [work.joinpath(*rng.choices(names, k=rng.randrange(1, 6))) for _ in range(400)]
    allowed = [path for path in paths if is_within(path, [work])]
    assert len(allowed) > 100
    assert all(Path(os.path.realpath(path)).is_relative_to(work.resolve()) for path in allowed)
