"""One Q_LS document, from its text to its diagnostics."""
