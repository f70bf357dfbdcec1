"""Which way a patch faces, and on which sides a merge must touch it.

Both are plain integers, so that the compiled kernel can hold them. Only this module combines them.
"""

from __future__ import annotations

Sides = int
UPRIGHT = 0  # The Z sides are above and below.
TURNED = 1  # The Z sides are left and right.
AS_GIVEN = 2  # In a function: as the argument at this location arrived.
AS_GIVEN_TURNED = 3
ANY_SIDES = 4  # Sides are not tracked, or an error hides them.

# The sides that a merge must touch are given as the `Sides` of a patch with its Z sides there:
# UPRIGHT is above or below, and TURNED is left or right.
Axis = Sides


def swapped(sides: Sides) -> Sides:
    return sides if sides == ANY_SIDES else sides ^ 1


def is_relative(sides: Sides) -> bool:
    """Whether they depend on how a function's argument arrived."""
    return AS_GIVEN <= sides <= AS_GIVEN_TURNED


def at_call(sides: Sides, given: Sides) -> Sides:
    """A function's sides as its caller sees them, when the argument arrived with `given`."""
    if sides == AS_GIVEN:
        return given
    return swapped(given) if sides == AS_GIVEN_TURNED else sides


def axis_of(sides: Sides, basis: str) -> Axis:
    """Where a merge must touch a patch that it measures in this basis."""
    return swapped(sides) if basis == "X" else sides
