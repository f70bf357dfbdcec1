"""Architecture graphs and their file formats."""
