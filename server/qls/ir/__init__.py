"""The commands that typing yields and the solver checks."""
