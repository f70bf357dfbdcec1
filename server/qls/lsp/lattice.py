from qls.lsp.registry import Server


def register(server: Server) -> None:
    pass
