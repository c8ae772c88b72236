"""Lists the packages, and compiles each module that has a `.pxd` beside it.

The modules are plain Python, and the `.pxd` only gives their numbers C types. So without a
compiler, or with XORTRANS_PURE=1, the package is slower and otherwise the same. All other settings
are in pyproject.toml.
"""

import compileall
import multiprocessing
import os
import shutil
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

FOLDERS = "api checkers cli core encoders grammars reasoning solver translators writers"
STAGE = Path("build", "cython")
#: Cython's workers would run this file again where processes are not forked.
WORKERS = os.cpu_count() if multiprocessing.get_start_method() == "fork" else 0
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "initializedcheck": False,
    "wraparound": False,
    "cdivision": True,
}


def files(pattern: str) -> list[Path]:
    return sorted(path for folder in FOLDERS.split() for path in Path(folder).rglob(pattern))


def package_of(file: Path) -> Path:
    """`core/` is the package `xortrans` itself, and the other folders are inside it."""
    return Path("xortrans", *[part for part in file.parent.parts if part != "core"])


def staged(declarations: Path) -> Extension:
    """Cython finds a `.pxd` by the module's name, which our folders do not spell."""
    package = package_of(declarations)
    (STAGE / package).mkdir(parents=True, exist_ok=True)
    for folder in (package, *package.parents[:-1]):
        (STAGE / folder / "__init__.py").touch()
    shutil.copy2(declarations, STAGE / package)
    source = shutil.copy2(declarations.with_suffix(".py"), STAGE / package)
    flags = [] if os.name == "nt" else ["-O2", "-g0"]
    return Extension(
        ".".join([*package.parts, declarations.stem]), [str(source)], extra_compile_args=flags
    )


def extensions() -> list[Extension]:
    if os.environ.get("XORTRANS_PURE"):
        return []
    sources = list(map(staged, files("*.pxd")))
    compiled = cythonize(sources, compiler_directives=DIRECTIVES, quiet=True, nthreads=WORKERS)
    for extension in compiled:
        extension.optional = True
    return compiled


if "editable_wheel" in sys.argv:
    # pip makes bytecode only of what it copies. Where Python may not write it, as in many
    # containers, each start of the command would compile all that it imports.
    for folder in FOLDERS.split():
        compileall.compile_dir(folder, quiet=1)

setup(
    packages=[".".join(package_of(file).parts) for file in files("__init__.py")],
    ext_modules=extensions(),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
