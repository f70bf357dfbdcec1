"""Text to tree: tokens, the incremental Lark parser and its recovery."""
