"""The formats that qls reads besides Q_LS."""
