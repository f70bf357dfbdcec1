import random

import pytest

from qls.ide.completion.suggestions import completions
from qls.ide.roles import DECLARATIONS
from support.lsp_programs import all_names
from support.programs import analyze
from support.random_programs import random_program


@pytest.mark.parametrize("seed", range(12))
def test_each_name_of_a_safe_program_is_offered_as_it_is_typed(seed):
    rng = random.Random(seed)
    while (whole := analyze(random_program(rng))).verdict != "safe":
        pass
    uses = [name for name in all_names(whole.syntax) if name.role not in DECLARATIONS]
    # The route of a function that is never called is not checked, and may be occupied.
    uses = [
        name for name in uses if name.is_graph_location or "VIA" not in name.statement.shape.kinds
    ]
    for name in rng.choices(uses, k=12):
        start = name.span[0]
        line_end = whole.text.index("\n", start)
        rest = whole.text[line_end:] if whole.text[line_end - 1] not in "{(" else ""
        for analysis in (whole, analyze(whole.text[:start] + rest)):
            offered = [item.label for item in completions(analysis, start).items]
            assert name.text in offered, analysis.text[:start]
