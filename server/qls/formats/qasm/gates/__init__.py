"""From any gate, with its angles and modifiers, down to six that lattice surgery has."""
