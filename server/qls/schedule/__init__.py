"""Timed schedules, as compilers emit them.

A reader or the builder fills a `model.Schedule`. `replay` follows its qubits through time and
makes a `par` block of what runs at once. `checking` gives the blocks to the connectivity checker,
and `explain` words what fails. The result is a `timeline.Timeline`, which pictures are drawn from.
"""
