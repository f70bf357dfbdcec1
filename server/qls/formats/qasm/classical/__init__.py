"""Bits and numbers: their declarations, and the expressions over them."""
