"""Decides which merges fail."""
