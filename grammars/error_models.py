"""Stim's detector error models and circuits, read by the `stim` package."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from xortrans.errors import LimitError, XortransError, excerpt
from xortrans.files.reading import Line
from xortrans.grammars.matrices import require_size
from xortrans.limits import MAX_COLUMNS, MAX_ROWS
from xortrans.reasoning.codes.model import ErrorModel

_TAG = r"(\[[^\]]*\])?"
_OF_MODEL = re.compile(
    rf"error\b|logical_observable|shift_detectors|detector{_TAG}(\([^)]*\))?\s+D\d", re.I
)
#: How the first line begins: an instruction with its arguments or targets.
OPENING = re.compile(
    rf"(?i:error|detector|logical_observable|shift_detectors|repeat|tick|qubit_coords)\b"
    rf"|[A-Z][A-Z0-9_]*{_TAG}(\(\s*[-.\d]|\s+(!?[XYZ]?\d|rec\[|sweep\[))"
)
#: Of a model with its loops unrolled.
MAX_INSTRUCTIONS = 10 * MAX_ROWS


def read_error_model(lines: Iterable[Line], source: str) -> ErrorModel:
    """The columns are the errors that can happen, in their order with the loops unrolled."""
    try:
        import stim
    except ImportError:
        cause = "reading Stim's files needs the stim package: pip install 'xortrans[stim]'"
        raise XortransError(cause, source) from None
    # Stim takes only ASCII, and a comment may have more.
    content = [(line, re.sub(r"#[^\]]*$|^#.*", "", text)) for line, text in lines]
    if any(_OF_MODEL.match(text) for _, text in content):
        model = _parsed(stim.DetectorErrorModel, content, source)
    else:
        model = _model_of(_parsed(stim.Circuit, content, source), source)
    if _instructions(model) > MAX_INSTRUCTIONS or model.num_errors > MAX_COLUMNS:
        limit = f"{MAX_COLUMNS:,} errors and {MAX_INSTRUCTIONS:,} instructions"
        raise LimitError(f"unrolled, the error model passes the limit of {limit}", source)
    return _matrices(model, source)


def _parsed(parse: Callable[[str], Any], lines: list[Line], source: str) -> Any:
    try:
        return parse("\n".join([text for _, text in lines]))
    except (ValueError, IndexError) as error:
        cause = f"Stim cannot read it: {_first_line(error)}"
    # Stim names no line.
    for line, text in lines:
        try:
            parse(text + "\n}" if text.rstrip().endswith("{") else text.removeprefix("}"))
        except (ValueError, IndexError):
            raise XortransError(cause, source, line) from None
    raise XortransError(cause, source)


def _model_of(circuit: Any, source: str) -> Any:
    if circuit.num_detectors > MAX_ROWS:
        raise LimitError(f"the circuit passes the limit of {MAX_ROWS:,} detectors", source)
    try:
        return circuit.detector_error_model(approximate_disjoint_errors=True)
    except (ValueError, IndexError) as error:
        raise XortransError(f"Stim finds no error model: {_first_line(error)}", source) from None


def _first_line(error: Exception) -> str:
    return excerpt(str(error).strip().partition("\n")[0], 200)


def _instructions(model: Any) -> int:
    return sum(
        own.repeat_count * (1 + _instructions(own.body_copy())) if own.type == "repeat" else 1
        for own in model
    )


def _matrices(model: Any, source: str) -> ErrorModel:
    detectors: defaultdict[int, int] = defaultdict(int)
    observables: defaultdict[int, int] = defaultdict(int)
    errors = [own for own in model.flattened() if own.type == "error" and own.args_copy()[0] > 0]
    for column, error in enumerate(errors):
        # `^` only suggests parts to a decoder. The error flips what an odd number of them flip.
        for target in error.targets_copy():
            if target.is_relative_detector_id():
                detectors[target.val] ^= 1 << column
            elif target.is_logical_observable_id():
                observables[target.val] ^= 1 << column
    if not errors:
        raise XortransError("there is no error in it; a circuit needs noise", source)
    if not observables:
        raise XortransError("no error flips an observable", source)
    require_size(len(detectors) + len(observables), len(errors), source)
    return ErrorModel(
        len(errors),
        [row for _, row in sorted(detectors.items())],
        [row for _, row in sorted(observables.items())],
        source,
    )
