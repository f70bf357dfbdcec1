"""Refuses a program that will not fit in memory before the work starts, and not at its end."""

from __future__ import annotations

import os
import re
import sys
from contextlib import suppress
from pathlib import Path

from qls.base.limits import LimitError
from qls.base.text import Text

# For a text of fewer characters, it is not worth asking how much memory there is.
_SMALL_TEXT = 2**20
# The bytes that a check takes for each of these: a little less than in the benchmark's programs.
_BYTES_FOR = {";": 170, "let ": 650}
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def require_memory_for(program: Text) -> None:
    """Raises `LimitError` if a check of the program would run out of memory."""
    if len(program) < _SMALL_TEXT or (available := available_bytes()) is None:
        return
    if len(program) * max(size // len(mark) for mark, size in _BYTES_FOR.items()) < available:
        return  # It fits whatever it holds, so there is no need to count.
    needed = sum(
        piece.count(mark) * size for piece in program.pieces for mark, size in _BYTES_FOR.items()
    )
    if needed > available:
        raise LimitError(
            f"there is not enough memory to check this program: it needs about "
            f"{needed // 10**6:,} MB, and {available // 10**6:,} MB are available"
        )


def available_bytes() -> int | None:
    """None where the system does not tell. Only Linux is asked: the others swap as needed."""
    if sys.platform != "linux":
        return None
    import resource

    bounds = []
    with suppress(OSError, ValueError):
        pages = Path("/proc/self/statm").read_text().split()[:2]
        mapped, resident = (int(count) * os.sysconf("SC_PAGE_SIZE") for count in pages)
        address_space, _ = resource.getrlimit(resource.RLIMIT_AS)
        if address_space != resource.RLIM_INFINITY:
            bounds.append(address_space - mapped)
        report = Path("/proc/meminfo").read_text()
        kibibytes = dict(re.findall(r"(\w+): +(\d+) kB", report))
        swap = int(kibibytes.get("SwapFree", 0)) * 1024
        if "MemAvailable" in kibibytes:
            bounds.append(int(kibibytes["MemAvailable"]) * 1024 + swap)
        for path in _CONTAINER_LIMITS:
            with suppress(OSError, ValueError):  # No container, or `max` for no limit.
                bounds.append(int(Path(path).read_text()) - resident + swap)
    return max(0, min(bounds)) if bounds else None
