"""The interpreter: the paper's operational semantics.

It shares the tree and the graph with the checker and nothing else, so each tests the other.

    program = Program(analysis.syntax, analysis.architecture, analysis.program.imports)
    counts = sample(program, shots=100, seed=1)                     # shots.py

    state = QuantumState(born_rule(random.Random(1)))               # state.py
    outcome = Machine(program, state).run()                         # machine.py
    vector = state.amplitudes([architecture.index("l0")])

A run that cannot go on raises `Halt` (halts.py). Only state.py and shots.py need NumPy.
"""
