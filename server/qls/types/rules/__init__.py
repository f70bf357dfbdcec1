"""The paper's typing rules."""
