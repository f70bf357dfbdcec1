"""Other tools' formats, translated to Q_LS."""
