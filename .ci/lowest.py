"""Print the lowest versions that pyproject.toml allows, as pins for pip.

With `build` they are those of the build. Otherwise they are those of the package and its tests.
"""

import re
import sys
import tomllib
from pathlib import Path

settings = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
if sys.argv[1:] == ["build"]:
    requirements = settings["build-system"]["requires"]
else:
    requirements = settings["project"]["dependencies"]
    for name, extra in settings["project"]["optional-dependencies"].items():
        if name != "lint":
            requirements += [own for own in extra if not own.startswith("xortrans[")]
for requirement in requirements:
    if not (bounded := re.match(r"([\w.-]+)>=([\w.]+)", requirement)):
        sys.exit(f"`{requirement}` has no lower bound")
    print(f"{bounded[1]}=={bounded[2]}")
