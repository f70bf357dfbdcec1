"""The picture of the lattice, for the editor and the terminal."""
