"""Angles as multiples of pi."""

from __future__ import annotations

import math
from fractions import Fraction

# Exporters print pi/4 with ten digits or more.
TOLERANCE = 1e-9
# Past this, a float is too coarse for the tolerance to mean anything.
MAX_ANGLE = 1e5
_FLOAT_NOISE = 1e-13
# PennyLane may print as few as this.
_FEWEST_DIGITS = 8
_MAX_DENOMINATOR = 4096


class InexactAngle(Exception):
    """A rotation that Clifford+T gates can only approximate."""

    def __init__(self, angle: float) -> None:
        super().__init__(angle)
        self.angle = angle


def is_exact(angle: float, unit: float) -> bool:
    """Whether it is a multiple of `unit`, but for the last bits of a float."""
    return is_multiple(angle, unit, 4 * math.ulp(max(abs(angle), math.pi)))


def nearest_eighth(angle: float) -> float:
    return round(angle / (math.pi / 4)) * (math.pi / 4)


def unrounded(printed: float) -> float:
    """The multiple of pi/4 that would be printed so, with eight digits or more; or else itself."""
    exact = nearest_eighth(printed)
    spellings = (float(f"{exact:.{digits}g}") for digits in range(_FEWEST_DIGITS, 13))
    return exact if printed in spellings else printed


def is_multiple(angle: float, unit: float, tolerance: float = TOLERANCE) -> bool:
    return abs(math.remainder(angle, unit)) <= tolerance


def is_rounded(angle: float) -> bool:
    """Whether it passes for a multiple of pi/4 only thanks to the tolerance."""
    noise = _FLOAT_NOISE * max(1, abs(angle))
    return is_multiple(angle, math.pi / 4) and not is_multiple(angle, math.pi / 4, noise)


def angle_text(angle: float) -> str:
    """Such as `-3*pi/4` or `0.3`."""
    ratio = Fraction(angle / math.pi).limit_denominator(_MAX_DENOMINATOR)
    if abs(ratio * math.pi - angle) > _FLOAT_NOISE * max(1, abs(angle)):
        return f"{angle:.12g}"
    text = {0: "0", 1: "pi", -1: "-pi"}.get(ratio.numerator, f"{ratio.numerator}*pi")
    return text if ratio.denominator == 1 else f"{text}/{ratio.denominator}"


def angle_word(angle: float) -> str:
    """For a function's name, such as `minus_3pi_4`."""
    spelling = {"-": "minus_", "*": "", "/": "_", ".": "_", "+": ""}
    return angle_text(angle).translate(str.maketrans(spelling))
