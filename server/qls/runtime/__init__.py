"""The interpreter: the paper's operational semantics."""
