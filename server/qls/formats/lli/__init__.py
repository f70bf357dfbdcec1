"""liblsqecc's instructions."""
