"""Diagnostics: their codes, their wording and their pictures."""
