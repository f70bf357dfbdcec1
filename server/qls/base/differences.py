"""Where two versions of a text or of a list differ."""

from __future__ import annotations

from collections.abc import Sequence

_FIRST_STEP = 1 << 15


def common_prefix(old: Sequence[object], new: Sequence[object]) -> int:
    most = min(len(old), len(new))
    length, step = 0, _FIRST_STEP
    while step:
        end = length + step
        if end <= most and old[length:end] == new[length:end]:
            length = end
        else:
            step //= 2
    return length


def common_suffix(old: Sequence[object], new: Sequence[object], prefix: int) -> int:
    """The length of the shared end that does not overlap the first `prefix` items."""
    most = min(len(old), len(new)) - prefix
    length, step = 0, _FIRST_STEP
    while step:
        old_end, new_end = len(old) - length, len(new) - length
        fits = length + step <= most
        if fits and old[old_end - step : old_end] == new[new_end - step : new_end]:
            length += step
        else:
            step //= 2
    return length
