"""What every layer needs: limits, files and their encodings, lines, and differences of texts."""
