"""Files that are compressed with gzip, whatever their names."""

from __future__ import annotations

import io

from qls.base.files import UnreadableError
from qls.base.limits import MAX_FILE_BYTES, LimitError

_GZIP_MARK = b"\x1f\x8b"
_CHUNK_BYTES = 2**22


def unpacked(data: bytes, name: str) -> bytes:
    """Other data is given back as it is. Raises `UnreadableError` or `LimitError`."""
    if not data.startswith(_GZIP_MARK):
        return data
    import gzip
    import zlib

    # The size in the file's last bytes can lie, so the bytes are counted as they come.
    whole = io.BytesIO()
    try:
        with gzip.open(io.BytesIO(data)) as packed:
            while whole.tell() <= MAX_FILE_BYTES:
                if not whole.write(packed.read(_CHUNK_BYTES)):
                    return whole.getvalue()
    except EOFError:
        raise UnreadableError(f"{name} is a gzip file that is cut short") from None
    except (OSError, zlib.error) as error:
        raise UnreadableError(f"{name} is a damaged gzip file: {error}") from None
    raise LimitError(f"{name} unpacks to more than the limit of {MAX_FILE_BYTES // 2**20} MiB")
