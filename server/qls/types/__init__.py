"""The typing engine: environments, signatures and commands."""
