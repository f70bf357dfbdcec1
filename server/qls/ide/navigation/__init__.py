"""Finding the way around a program, and renaming."""
