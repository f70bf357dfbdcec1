"""How a parse takes over the parts of the tree before it."""
