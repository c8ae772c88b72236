"""Check matrices as NumPy and SciPy save them: `.npy`, and `.npz` of dense or sparse arrays.

Nothing is ever unpickled, and SciPy is not needed.
"""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from xortrans.errors import XortransError, excerpt
from xortrans.grammars.matrices import require_size
from xortrans.reasoning.codes.model import Matrix

if TYPE_CHECKING:
    from numpy.typing import NDArray

NPY, NPZ = b"\x93NUMPY", b"PK\x03\x04"


def is_array(head: bytes) -> bool:
    """An `.npz` file is a ZIP archive whose first member is an `.npy` file."""
    name = head[30 : 30 + int.from_bytes(head[26:28], "little")]
    return head.startswith(NPY) or (head.startswith(NPZ) and name.endswith(b".npy"))


def read_arrays(chunks: Iterable[bytes], source: str) -> list[Matrix]:
    """One matrix, or the X checks and the Z checks of an archive that names them `hx` and `hz`."""
    import zipfile
    import zlib

    import numpy as np

    from xortrans.files.compression import require_modest_expansion

    data = b"".join(chunks)
    try:
        loaded = np.load(io.BytesIO(data), allow_pickle=False)
        if data.startswith(NPY):
            return [_dense(loaded, source)]
        with loaded:
            size = sum(member.file_size for member in loaded.zip.infolist())
            require_modest_expansion(size, len(data), source)
            if {"format", "shape", "data"} <= set(loaded):
                return [_sparse(loaded, source)]
            return [_dense(loaded[name], source) for name in _names_of_checks(loaded, source)]
    except XortransError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError):
        raise XortransError("the archive is damaged or cut off", source) from None
    except Exception as error:  # NumPy's parser of headers raises errors of many kinds.
        if "allow_pickle" in str(error):
            cause = (
                "it holds pickled Python objects, which are never loaded; save a dense array "
                "with numpy.save, or a sparse one with scipy.sparse.save_npz"
            )
            raise XortransError(cause, source) from None
        raise XortransError(f"the array is damaged ({excerpt(str(error), 100)})", source) from None


def _names_of_checks(names: Iterable[str], source: str) -> list[str]:
    names = list(names)
    if len(names) == 1:
        return names
    plain = [re.sub("[-_ ]", "", name).lower() for name in names]
    for wanted in (["hx", "hz"], ["x", "z"], ["h"]):
        if all(plain.count(name) == 1 for name in wanted):
            return [names[plain.index(name)] for name in wanted]
    found = excerpt(", ".join(names))
    raise XortransError(f"expected one array, or `hx` and `hz`, but found `{found}`", source)


def _dense(array: NDArray[Any], source: str) -> Matrix:
    import numpy as np

    if array.ndim != 2:
        raise XortransError(f"expected 2 dimensions, but the array has {array.ndim}", source)
    require_size(array.shape[0], array.shape[1], source)
    packed = np.packbits(_ones(array, source), axis=1, bitorder="little")
    rows = [int.from_bytes(row.tobytes(), "little") for row in packed]
    return Matrix(array.shape[1], rows, source)


def _ones(values: NDArray[Any], source: str) -> NDArray[Any]:
    if values.dtype.kind not in "biuf":
        raise XortransError(f"expected numbers, but the entries are {values.dtype.name}", source)
    ones: NDArray[Any] = values == 1
    if len(others := values[~ones & (values != 0)]):
        raise XortransError(f"expected an entry 0 or 1, but found `{others[0]}`", source)
    return ones


def _sparse(saved: Mapping[str, NDArray[Any]], source: str) -> Matrix:
    if len(shape := saved["shape"].tolist()) != 2:
        raise XortransError(f"expected 2 dimensions, but the array has {len(shape)}", source)
    height, width = shape
    require_size(height, width, source)
    down, across, values = _entries(saved, source)
    ones = _ones(values, source)
    rows = [0] * height
    for row, column in zip(down[ones].tolist(), across[ones].tolist()):
        if not (0 <= row < height and 0 <= column < width):
            raise XortransError(f"an entry is outside {height} by {width}", source)
        if rows[row] >> column & 1:
            raise XortransError(f"the entry [{row}, {column}] is given twice", source)
        rows[row] |= 1 << column
    return Matrix(width, rows, source)


def _entries(saved: Mapping[str, NDArray[Any]], source: str) -> tuple[NDArray[Any], ...]:
    """The row, the column and the value of each stored entry."""
    import numpy as np

    layout, values = str(saved["format"].astype(str)), saved["data"]
    if layout == "coo":
        down, across = saved["coords"] if "coords" in saved else (saved["row"], saved["col"])
        return down, across, values
    if layout == "dia":
        height, width = saved["shape"]
        across = np.broadcast_to(np.arange(values.shape[1]), values.shape)
        down = across - saved["offsets"].reshape(-1, 1)
        inside = (down >= 0) & (down < height) & (across < width)
        return down[inside], across[inside], values[inside]
    if layout not in ("csr", "csc", "bsr"):
        raise XortransError(f"SciPy's format `{excerpt(layout)}` is unknown; use csr", source)
    starts, minor = saved["indptr"], saved["indices"]
    if starts[0] != 0 or starts[-1] != len(minor) or (np.diff(starts) < 0).any():
        raise XortransError("the array is damaged (`indptr` does not fit `indices`)", source)
    major = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    if layout == "bsr":
        block, down, across = map(np.asarray, np.indices(values.shape))
        _, height, width = values.shape
        return major[block] * height + down, minor[block] * width + across, values
    return (major, minor, values) if layout == "csr" else (minor, major, values)
