"""The parameters of the call that is being typed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from qls.analysis.document import Analysis
from qls.ide.completion.caret import Caret
from qls.ide.completion.open_call import OpenCall, open_call
from qls.ide.hover import wording as hover_text
from qls.ide.hover.built_ins import MEANINGS, OUTCOME
from qls.types.rules.calls import ROTATE
from qls.types.signature import Signature


@dataclass(frozen=True)
class SignatureHelp:
    label: str
    # The span of each parameter in the label, locations first.
    parameters: list[tuple[int, int]]
    active: int | None  # None past the end of a list
    markdown: str


def signature_help(analysis: Analysis, offset: int) -> SignatureHelp | None:
    caret = Caret(analysis.syntax, offset)
    call = open_call(caret.current) if caret.current and caret.is_in_code else None
    form = (_function(analysis, call) or _built_in(call)) if call else None
    if call is None or form is None:
        return None
    label, spans = call.head, []
    for brackets, names in (("[]", form.square), ("()", form.round)):
        if names is None:
            continue
        label += brackets[0]
        for index, name in enumerate(names):
            label += ", " * (index > 0) + name
            spans.append((len(label) - len(name), len(label)))
        label += brackets[1]
    active = None
    if call.index < len((form.square if call.is_in_square else form.round) or ()):
        active = call.index + (0 if call.is_in_square else len(form.square or ()))
    return SignatureHelp(
        label + (form.result and f" -> {form.result}"), spans, active, form.markdown
    )


class _Form(NamedTuple):
    square: list[str] | None
    round: list[str] | None
    result: str
    markdown: str


_QUBIT = ["q: qbit"]
_BUILT_IN = {
    **{word: _Form(None, ["l"], "qbit(l)", MEANINGS[word]) for word in ("init", "minit")},
    **{word: _Form(None, _QUBIT, "unit", MEANINGS[word]) for word in ("free", *"XYZHS")},
    ROTATE: _Form(["l"], _QUBIT, "unit", MEANINGS[ROTATE]),
}


def _function(analysis: Analysis, call: OpenCall) -> _Form | None:
    typed = analysis.program.function_named(call.head) if call.is_function else None
    if typed is None or not isinstance(signature := typed.signature, Signature):
        return None
    name = signature.location_names.__getitem__
    pairs = zip(signature.parameter_names, signature.parameter_types, strict=True)
    return _Form(
        list(signature.location_names) or None,
        [f"{word}: {type.describe(name)}" for word, type in pairs],
        signature.result.describe(name),
        "\n\n".join(filter(None, hover_text.function(analysis, typed, name, with_header=False))),
    )


def _built_in(call: OpenCall) -> _Form | None:
    if call.head in ("measure", "meas"):
        numbers = range(1, max(len(call.square), len(call.round)) + 1)
        bases, qubits = [f"basis{n}" for n in numbers], [f"q{n}: qbit" for n in numbers]
        note = "Each basis is `X`, `Y` or `Z`. A merge of two qubits or more needs a free route."
        return _Form(bases, qubits, "bool", f"{note} {OUTCOME}")
    if call.head == "init" and call.square:
        return _Form(
            ["basis"], ["l"], "qbit(l)", "Makes a new qubit: |+⟩ for `X`, and |0⟩ for `Z`."
        )
    if call.head == "via" and not call.is_function:
        note = "The route: free, connected locations that touch every qubit, in any order."
        return _Form([f"l{n + 1}" for n in range(len(call.square))], None, "", note)
    return _BUILT_IN.get(call.head)
