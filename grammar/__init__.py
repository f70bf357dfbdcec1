"""The Lark grammar of Q_LS, shipped as package data."""
