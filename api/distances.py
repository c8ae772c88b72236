"""The distance of codes: what is read, what is written where, and who does the work."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future
from typing import Any, overload

from xortrans import limits
from xortrans.api.code_folder import paths_of
from xortrans.api.code_inputs import Checks, CodeInput, code_inputs
from xortrans.api.code_proving import BoundsListener, Distance, Job, SideDistance, prove_code
from xortrans.api.output import Settings
from xortrans.encoders.choosing import require_encoding
from xortrans.errors import XortransError, warn
from xortrans.files import Path
from xortrans.files.writing import refuse_overwrite
from xortrans.reasoning.symmetry.automorphisms import has_igraph

__all__ = ["Distance", "SideDistance", "distance"]

KILLED = "a worker was killed, perhaps for lack of memory"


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
    alist: str = "auto",
    check: bool = False,
    checker: str = "auto",
    max_clauses: int = limits.MAX_CLAUSES,
    executor: Executor | None = None,
    on_bounds: BoundsListener | None = None,
) -> Distance | list[Distance]:
    """Prove a code's distance. The folder `output` gets an OPB file and a proof for each side.

    `code` is a file: a check matrix, a quantum code as JSON or Pauli strings, or an error model or
    circuit of Stim. In its place, `checks` may list one matrix, or the X checks and the Z checks,
    as files or as rows of 0 and 1. `alist` says whether an alist has "columns" or "rows" first.

    A list of codes gives a list, in which a bad code has an `error`, and `timeout` is for each. An
    executor gets one code at a time, or parts of the search if there is only one code.
    `on_bounds(name, lower, upper)` hears a side's bounds move.

    >>> steane = xortrans.distance("samples/steane.json", "proofs", check=True)
    >>> steane.distance, [side.proof for side in steane.sides]
    (3, ['proofs/steane-X.pbp', 'proofs/steane-Z.pbp'])
    >>> xortrans.distance(checks=[[[1, 1, 0], [0, 1, 1]]]).word
    (0, 1, 2)
    """
    require_encoding(encoding)
    settings = Settings(to="pb", max_clauses=max_clauses, check=check, checker=checker)
    is_one = code is None or isinstance(code, str | os.PathLike)
    codes = code_inputs(code, checks, alist)
    if symmetry and not has_igraph():
        warn("some symmetries may be missed without igraph: pip install 'xortrans[symmetry]'")
    folder = None if output is None else os.fspath(output)
    job = Job(folder, settings, encoding, symmetry, timeout, on_bounds)
    if folder is not None:
        inputs = [part for own in codes for part in own.parts]
        for own in codes:
            paths = [path for side in ("", "X", "Z") for path in paths_of(folder, own.name, side)]
            refuse_overwrite([path for path in paths if os.path.exists(path)], inputs)
    if not is_one:
        return _many(codes, job, executor)
    try:
        return prove_code(codes[0], job, executor)
    except BrokenExecutor:
        raise XortransError(KILLED, codes[0].name) from None


def _many(codes: list[CodeInput], job: Job, executor: Executor | None) -> list[Distance]:
    if executor is None or len(codes) == 1:
        return [_one_of_many(code, job, executor) for code in codes]
    # A worker does not share our standard input.
    futures = [None if "-" in c.parts else executor.submit(_one_of_many, c, job) for c in codes]
    try:
        return [_result(c, f) if f else _one_of_many(c, job) for c, f in zip(codes, futures)]
    finally:
        for future in filter(None, futures):
            future.cancel()


def _one_of_many(code: CodeInput, job: Job, executor: Executor | None = None) -> Distance:
    try:
        return prove_code(code, job, executor)
    except XortransError as error:
        return Distance(code.name, error=str(error))
    except MemoryError:
        return Distance(code.name, error=f"{code.name}: out of memory")
    except BrokenExecutor:
        return Distance(code.name, error=f"{code.name}: {KILLED}")


def _result(code: CodeInput, future: Future[Distance]) -> Distance:
    try:
        return future.result()
    except BrokenExecutor:
        return Distance(code.name, error=f"{code.name}: {KILLED}")
