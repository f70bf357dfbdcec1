"""The formatter, for the editor and the terminal."""
