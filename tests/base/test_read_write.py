import errno
import os
import stat
from pathlib import Path

import pytest

from qls.base.files import UnreadableError, read_source, write_atomically
from qls.base.limits import LimitError

posix = pytest.mark.skipif(os.name != "posix", reason="needs pipes, links and modes")


def refusal(path):
    with pytest.raises(UnreadableError) as caught:
        read_source(path)
    return caught.value.message


def test_line_ends_are_kept(tmp_path):
    path = tmp_path / "mes données.qls"
    path.write_bytes(b"a\r\nb\rc\n" * 20_000)
    assert read_source(path).text == "a\r\nb\rc\n" * 20_000


def test_paths_that_are_not_files(tmp_path):
    assert refusal(tmp_path / "gone.qls").endswith("gone.qls does not exist")
    assert refusal(tmp_path).endswith("is a folder, not a file")
    assert refusal(Path("a\0b")) == "a\\x00b is not a valid file name"
    assert len(refusal(tmp_path / ("x" * 5000))) < 300


@posix
def test_pipes_devices_and_link_loops(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "loop").symlink_to("loop")
    assert refusal(tmp_path / "pipe").endswith("is a pipe, not a file")
    assert refusal(Path(os.devnull)).endswith("is a device, not a file")
    assert "loop cannot be read" in refusal(tmp_path / "loop")


def test_size_limit(tmp_path):
    path = tmp_path / "a.qls"
    path.write_bytes(b"12345")
    assert read_source(path, 5).text == "12345"
    with pytest.raises(LimitError, match="larger than the limit of 4 bytes"):
        read_source(path, 4)


def test_write_creates_and_replaces(tmp_path):
    path = tmp_path / "a.qls"
    write_atomically(path, b"long old text")
    write_atomically(path, b"new")
    assert path.read_bytes() == b"new"
    assert list(tmp_path.iterdir()) == [path]


@posix
def test_write_keeps_the_mode_and_the_link(tmp_path):
    target, link = tmp_path / "a.qls", tmp_path / "link.qls"
    target.write_bytes(b"old")
    target.chmod(0o750)
    link.symlink_to(target.name)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert target.read_bytes() == b"new"
    assert stat.S_IMODE(target.stat().st_mode) == 0o750


@posix
def test_write_does_not_replace_a_pipe(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_atomically(pipe, b"text")
    assert os.read(reader, 10) == b"text"
    os.close(reader)
    assert pipe.is_fifo()


def test_failed_write_loses_nothing(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "a.qls"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match=r"No space.*a\.qls"):
        write_atomically(path, b"new")
    assert path.read_bytes() == b"old"
    assert list(tmp_path.iterdir()) == [path]
