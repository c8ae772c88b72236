"""Turn XOR reasoning into short DRAT, LRAT and VeriPB proofs.

The names in `__all__` are the public API. Each is imported on first use, so that the command starts
quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xortrans.api.answer import Answer
    from xortrans.api.checking import Verdict, check
    from xortrans.api.comparing import Row, compare
    from xortrans.api.distances import Distance, SideDistance, distance
    from xortrans.api.encoding import Encoding, encode
    from xortrans.api.inputs import read_formula, read_proof
    from xortrans.api.logger import ProofLogger
    from xortrans.api.output import Summary
    from xortrans.api.plotting import plot
    from xortrans.api.predicting import Prediction, predict
    from xortrans.api.proving import prove
    from xortrans.api.translating import translate
    from xortrans.errors import XortransError
    from xortrans.formula import Formula
    from xortrans.proof import Proof
    from xortrans.xor import Xor

__version__ = "0.1.0"
__all__ = [
    "Answer",
    "Distance",
    "Encoding",
    "Formula",
    "Prediction",
    "Proof",
    "ProofLogger",
    "Row",
    "SideDistance",
    "Summary",
    "Verdict",
    "Xor",
    "XortransError",
    "check",
    "compare",
    "distance",
    "encode",
    "plot",
    "predict",
    "prove",
    "read_formula",
    "read_proof",
    "translate",
]

_HOMES = {
    "api.answer": ("Answer",),
    "api.checking": ("Verdict", "check"),
    "api.comparing": ("Row", "compare"),
    "api.distances": ("Distance", "SideDistance", "distance"),
    "api.encoding": ("Encoding", "encode"),
    "api.inputs": ("read_formula", "read_proof"),
    "api.logger": ("ProofLogger",),
    "api.output": ("Summary",),
    "api.plotting": ("plot",),
    "api.predicting": ("Prediction", "predict"),
    "api.proving": ("prove",),
    "api.translating": ("translate",),
    "errors": ("XortransError",),
    "formula": ("Formula",),
    "proof": ("Proof",),
    "xor": ("Xor",),
}

# Hidden from type checkers, which would otherwise accept any name.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
