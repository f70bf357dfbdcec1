"""What `hqslib1.inc`, which pytket includes, adds to the standard gates."""

INCLUDES = ("hqslib1.inc", "hqslib1_dev.inc")

# `sleep`, `order` and `group` only direct the machine's scheduler.
_DIRECTIVES = "".join(
    f"gate {name}{count} {', '.join(f'q{n}' for n in range(count))} {{ }}\n"
    for name in ("order", "group")
    for count in range(2, 21)
)
_GATES = """\
gate Rz(angle) a { rz(angle) a; }
gate U1q(angle, axis) a { u3(angle, axis - pi/2, pi/2 - axis) a; }
gate ZZ a, b { rzz(pi/2) a, b; }
gate RZZ(angle) a, b { rzz(angle) a, b; }
"""


def definitions(include: str) -> str:
    return _GATES + (f"gate sleep(time) a {{ }}\n{_DIRECTIVES}" if include == INCLUDES[1] else "")
