"""Columns in the units that the client counts: UTF-8 bytes, UTF-16 units or code points."""


def to_code_points(line: str, column: int, encoding: str) -> int:
    """A column past the end means the end, and one inside a character means its start."""
    if encoding == "utf-32" or line.isascii():
        return min(column, len(line))
    low, high = 0, min(column, len(line))
    while low < high:
        middle = (low + high + 1) // 2
        if width(line[:middle], encoding) <= column:
            low = middle
        else:
            high = middle - 1
    return low


def width(text: str, encoding: str) -> int:
    if encoding == "utf-32" or text.isascii():
        return len(text)
    if encoding == "utf-8":
        return len(text.encode("utf-8", "surrogatepass"))
    return len(text.encode("utf-16-le", "surrogatepass")) // 2
