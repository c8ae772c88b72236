"""The public interface as data. At a release, `python -m tests.support.interface` stores it."""

import inspect
import io
import json
from pathlib import Path

import click

import xortrans
from xortrans.cli import command

FOLDER = Path(__file__).resolve().parents[1] / "api" / "released"
#: Their fields are set in `__init__`, so only an instance shows them.
INSTANCES = {
    "Formula": xortrans.Formula,
    "Proof": lambda: xortrans.Proof(1),
    "ProofLogger": lambda: xortrans.ProofLogger(xortrans.Formula(), io.BytesIO()),
    "XortransError": lambda: xortrans.XortransError("cause"),
}


def signature(function):
    """As `a b=1 * c=None`."""
    parameters = inspect.signature(function).parameters.values()

    def words(keyword_only):
        own = [p for p in parameters if (p.kind is p.KEYWORD_ONLY) == keyword_only]
        return [p.name if p.default is p.empty else f"{p.name}={p.default!r}" for p in own]

    return " ".join([*words(False), "*", *words(True)])


def names():
    """The signature of each public function, class and method. A field has the empty one."""
    found = {}
    for name in xortrans.__all__:
        public = getattr(xortrans, name)
        found[name] = signature(public)
        if not inspect.isclass(public):
            continue
        fields = dir(INSTANCES[name]()) if name in INSTANCES else public.__annotations__
        inherited = dir(Exception) + (dir(tuple) if issubclass(public, tuple) else [])
        for member in sorted({*dir(public), *fields}.difference(inherited)):
            if not member.startswith("_"):
                value = getattr(public, member, None)
                found[f"{name}.{member}"] = signature(value) if inspect.isroutine(value) else ""
    return found


def flags():
    """For each command's arguments and flags: what they take, the default and the choices."""
    found = {}
    for name, own in command.commands.items():
        arguments = [p for p in own.params if isinstance(p, click.Argument)]
        # The second circuit of `prove` came later and may be left out, so it breaks no call.
        needed = [p for p in arguments if p.name != "other"]
        found[name] = " ".join(["many" if p.nargs < 0 else "one" for p in needed])
        for option in (p for p in own.params if p not in arguments):
            kind = "switch" if option.is_flag else "values" if option.multiple else "value"
            default = option.default if isinstance(option.default, int | str) else None
            words = [
                kind,
                f"default={default or None}",
                *map(str, getattr(option.type, "choices", ())),
            ]
            for flag in (*option.opts, *option.secondary_opts):
                found[f"{name} {flag}"] = " ".join(words + ["required"] * option.required)
    return found


def meaning(path):
    proof = xortrans.read_proof(path, trim=False)
    steps = [
        f"{id} {step.rule.name} {step.xor if step.is_xor else list(step.clause)} by {list(step.by)}"
        for id, step in proof.steps.items()
    ]
    return [*steps, f"{proof.variables} variables, concludes {list(proof.conclusions())}"]


if __name__ == "__main__":
    records = {path.name: meaning(path) for path in sorted(FOLDER.glob("*.xp"))}
    stored = {"names": names(), "flags": flags(), "records": records}
    (FOLDER / "interface.json").write_text(json.dumps(stored, indent=1) + "\n")
