"""From a `Circuit` to a placed Q_LS program."""
