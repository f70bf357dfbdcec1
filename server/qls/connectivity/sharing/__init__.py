"""Shares out the free locations among the arms of a `par` block, or proves that it cannot be done.

`decide.py` tries each method in turn. Only `check.py` may accept a sharing.
"""
