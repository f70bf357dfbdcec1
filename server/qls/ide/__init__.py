"""Editor features as plain data and offsets. Nothing here knows LSP."""
