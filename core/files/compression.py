"""gzip, xz and bzip2, with a limit on how far a file may expand."""

from __future__ import annotations

import bz2
import gzip
import lzma
import zlib
from collections.abc import Iterator
from itertools import chain, islice
from typing import IO

from xortrans import limits
from xortrans.errors import LimitError, XortransError

#: The expansion is watched over stretches of this many chunks.
STRETCH_CHUNKS = 16


def decompressed(file: IO[bytes], chunk_bytes: int, source: str) -> Iterator[bytes]:
    """The content of a file that can seek, from where it stands.

    Reading what a file holds is far slower than decompressing it. So at the first stretch that
    expands too far, the whole file is tested, before the reader gets that stretch.
    """
    start = position = file.tell()
    chunks = _chunks(file, chunk_bytes)
    try:
        while stretch := list(islice(chunks, STRETCH_CHUNKS)):
            before, position = position, file.tell()
            if sum(map(len, stretch)) > limits.MAX_EXPANSION * (position - before):
                file.seek(start)
                _test_expansion(file, chunk_bytes, source)
                file.seek(position)
                break
            yield from stretch
        yield from chain(stretch, chunks)
    except EOFError:
        raise XortransError("the compressed file is cut off", source) from None
    except (zlib.error, lzma.LZMAError) as error:
        raise XortransError(f"the compressed file is damaged ({error})", source) from None


def require_modest_expansion(size: int, stored: int, source: str) -> None:
    if size > max(limits.FREE_EXPANSION_BYTES, limits.MAX_EXPANSION * stored):
        raise LimitError(
            f"expands past the limit of {limits.MAX_EXPANSION} times its size; "
            "if that is meant, decompress it first",
            source,
        )


def _test_expansion(file: IO[bytes], chunk_bytes: int, source: str) -> None:
    start, size = file.tell(), 0
    for chunk in _chunks(file, chunk_bytes):
        size += len(chunk)
        require_modest_expansion(size, file.tell() - start, source)


def _chunks(file: IO[bytes], chunk_bytes: int) -> Iterator[bytes]:
    first = file.read(1)
    file.seek(-1, 1)
    opening = gzip.open if first == b"\x1f" else bz2.open if first == b"B" else lzma.open
    with opening(file, "rb") as stream:
        while chunk := stream.read(chunk_bytes):
            yield chunk
