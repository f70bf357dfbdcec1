"""What the parser does about a syntax error, so that the rest of the file is still read."""
