"""Quick fixes. Most modules only propose them; a recheck decides which are offered."""
