"""The distance of codes: what is read, what is written where, and who does the work."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future
from functools import partial
from typing import Any, NamedTuple, overload

from xortrans import limits
from xortrans.api.code_proving import BoundsListener, Distance, Job, SideDistance, prove_code
from xortrans.api.output import Settings
from xortrans.encoders.choosing import require_encoding
from xortrans.errors import XortransError, warn
from xortrans.files import Path
from xortrans.files.reading import name_of, read_lines
from xortrans.files.writing import refuse_overwrite
from xortrans.grammars.codes import read_code
from xortrans.grammars.matrices import from_rows
from xortrans.reasoning.codes.model import Matrix
from xortrans.reasoning.symmetry.automorphisms import MISSING, has_igraph

__all__ = ["Distance", "SideDistance", "distance"]

#: A file, or rows of 0 and 1.
Checks = Path | Iterable[Iterable[int]]
ENDINGS = re.compile(r"(\.(json|alist|mtx|mm|txt|[ct]sv|dat))?(\.(gz|xz|bz2))?$", re.I)


class _Code(NamedTuple):
    name: str
    parts: Sequence[Path | Matrix]

    def matrices(self) -> list[Matrix]:
        read = [
            [part] if isinstance(part, Matrix) else read_code(read_lines(part), name_of(part))
            for part in self.parts
        ]
        for own in read:
            if len(own) > 1 and len(read) > 1:
                raise XortransError("expected one matrix, but this is a whole code", own[0].source)
        return [matrix for own in read for matrix in own]


@overload
def distance(code: Path | None = None, output: Path | None = None, **settings: Any) -> Distance: ...
@overload
def distance(
    code: Iterable[Path], output: Path | None = None, **settings: Any
) -> list[Distance]: ...
def distance(  # type: ignore[misc]
    code: Path | Iterable[Path] | None = None,
    output: Path | None = None,
    *,
    checks: Path | Sequence[Checks] = (),
    timeout: float | None = None,
    symmetry: bool = True,
    encoding: str = "auto",
    check: bool = False,
    checker: str = "auto",
    max_clauses: int = limits.MAX_CLAUSES,
    executor: Executor | None = None,
    on_bounds: BoundsListener | None = None,
) -> Distance | list[Distance]:
    """Prove a code's distance. The folder `output` gets an OPB file and a proof for each side.

    `code` is a file, with a CSS code in JSON or a classical code's check matrix. In its place,
    `checks` may list one matrix, or the X checks and the Z checks, as files or as rows of 0 and 1.

    A list of codes gives a list, in which a bad code has an `error`. An executor gets one code at a
    time, and `timeout` is for each. `on_bounds(name, lower, upper)` hears a side's bounds move.

    >>> steane = xortrans.distance("samples/steane.json", "proofs", check=True)
    >>> steane.distance, [side.proof for side in steane.sides]
    (3, ['proofs/steane-X.pbp', 'proofs/steane-Z.pbp'])
    >>> xortrans.distance(checks=[[[1, 1, 0], [0, 1, 1]]]).word
    (0, 1, 2)
    """
    require_encoding(encoding)
    settings = Settings(to="pb", max_clauses=max_clauses, check=check, checker=checker)
    is_one = code is None or isinstance(code, str | os.PathLike)
    codes = _codes(code, [checks] if isinstance(checks, str | os.PathLike) else list(checks))
    if symmetry and not has_igraph():
        warn(f"no symmetry is used; {MISSING}")
        symmetry = False
    folder = None if output is None else os.fspath(output)
    job = Job(folder, settings, encoding, symmetry, timeout, on_bounds)
    inputs = [part for own in codes for part in own.parts]
    for own in codes:
        paths = [path for side in ("", "X", "Z") for path in job.paths(own.name, side)]
        refuse_overwrite([path for path in paths if path and os.path.exists(path)], inputs)
    work = partial(_one if is_one else _one_of_many, job)
    # A worker does not share our standard input.
    futures = [executor.submit(work, c) if executor and "-" not in c.parts else None for c in codes]
    try:
        results = [_result(c, future) if future else work(c) for c, future in zip(codes, futures)]
    finally:
        for future in filter(None, futures):
            future.cancel()
    if is_one and results[0].error:
        raise XortransError(results[0].error)
    return results[0] if is_one else results


def _codes(code: Path | Iterable[Path] | None, checks: list[Checks]) -> list[_Code]:
    if (code is None) == (not checks):
        raise XortransError("give either a code or its checks")
    if len(checks) > 2:
        raise XortransError("the checks are a list of one matrix, or of the X and the Z checks")
    if code is None:
        parts = [_part(own, f"checks[{place}]") for place, own in enumerate(checks)]
        if parts == ["-", "-"]:
            raise XortransError("standard input cannot be both matrices")
        stems = ["" if isinstance(part, Matrix) else _stem(part) for part in parts]
        # gross_hx and gross_hz are the code gross.
        shared = os.path.commonprefix(stems)  # noqa: RUF071 (these are no paths)
        name = re.sub(r"(^|[-_. ])[hH]?$", "", shared) if len(parts) == 2 else shared
        return [_Code(name or "code", parts)]
    codes: list[_Code] = []
    taken: set[str] = set()
    for path in [code] if isinstance(code, str | os.PathLike) else code:
        name, copy = _stem(path) or "code", 1
        # Some file systems ignore case.
        while not taken.isdisjoint(own := [f"{name}{side}".lower() for side in ("", "-X", "-Z")]):
            copy += 1
            name = f"{_stem(path) or 'code'}-{copy}"
        taken.update(own)
        codes.append(_Code(name, [path]))
    return codes


def _part(checks: Checks, source: str) -> Path | Matrix:
    if isinstance(checks, str | os.PathLike):
        return checks
    try:
        rows = [["1" if x == 1 else "0" if x == 0 else str(x) for x in row] for row in checks]
    except (TypeError, ValueError):
        raise XortransError(
            "expected a file or a matrix, which is rows of 0 and 1", source
        ) from None
    return from_rows(enumerate(rows, 1), source)


def _stem(path: Path) -> str:
    return "" if path == "-" else ENDINGS.sub("", os.path.basename(path), count=1)


def _one(job: Job, code: _Code) -> Distance:
    return prove_code(code.name, code.matrices, job)


def _one_of_many(job: Job, code: _Code) -> Distance:
    try:
        return _one(job, code)
    except XortransError as error:
        return Distance(code.name, error=str(error))
    except MemoryError:
        return Distance(code.name, error=f"{code.name}: out of memory")


def _result(code: _Code, future: Future[Distance]) -> Distance:
    try:
        return future.result()
    except BrokenExecutor:
        cause = "a worker was killed, perhaps for lack of memory"
        return Distance(code.name, error=f"{code.name}: {cause}")
