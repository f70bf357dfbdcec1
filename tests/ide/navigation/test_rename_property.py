import random

import pytest

from qls.ide.navigation.references import definition
from qls.ide.navigation.rename import RenameError, rename
from qls.ide.roles import DECLARATIONS, Role
from qls.syntax.parser import parse
from support.lsp_programs import all_names, shadowing_program
from support.programs import analyze, found_errors
from support.random_programs import random_program


def meanings(syntax):
    """For each name in turn, the number of the name that defines it."""
    names = all_names(syntax)
    numbers = {name: number for number, name in enumerate(names)}
    return [numbers.get(definition(syntax, name)) for name in names]


def replaced(text, spans, new):
    for start, end in reversed(spans):
        text = text[:start] + new + text[end:]
    return text


@pytest.mark.parametrize("seed", range(8))
def test_a_rename_is_refused_exactly_when_it_would_change_a_meaning(seed):
    rng = random.Random(seed)
    outcomes = set()
    for write in (random_program, shadowing_program):
        analysis = analyze(write(rng))
        names, before = all_names(analysis.syntax), meanings(analysis.syntax)
        defined = [number for number, target in enumerate(before) if target is not None]
        for number in rng.choices(defined, k=10):
            name, declared = names[number], names[before[number]]
            new = rng.choice(["fresh", *(one.text for one in names[max(0, number - 8) :][:16])])
            spans = [
                one.span for one, to in zip(names, before, strict=True) if to == before[number]
            ]
            text = replaced(analysis.text, spans, new)
            rivals = [one for one in names if one.role is declared.role and one != declared]
            if declared.role is not Role.FUNCTION:
                rivals = [one for one in rivals if one.statement is declared.statement]
            repeats = declared.role in DECLARATIONS - {Role.LET} and new in (r.text for r in rivals)
            is_sound = new == name.text or (not repeats and meanings(parse(text)) == before)
            outcomes.add(is_sound)
            if not is_sound:
                with pytest.raises(RenameError):
                    rename(analysis, name.span[0], new)
                continue
            assert rename(analysis, name.span[0], new) == (spans if new != name.text else [])
            renamed = analyze(text)
            if analysis.verdict != "error":
                assert found_errors(renamed) == found_errors(analysis)
            assert renamed.verdict == analysis.verdict
    assert outcomes == {True, False}
