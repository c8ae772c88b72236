"""The examples and links in the README and docs/ work."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import xortrans
from tests.support.commands import spawn

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def each(language):
    found = [(page, block) for page in PAGES for block in blocks(page, language)]
    return [pytest.param(block, id=f"{page.stem}-{n}") for n, (page, block) in enumerate(found)]


@pytest.fixture(autouse=True)
def _beside_the_samples(write):
    shutil.copytree(ROOT / "samples", "samples")


def files_to_save(page):
    """A block that follows the words "as `NAME`:" is a file that the reader is told to save."""
    return re.findall(r"as `(\S+)`:\n\n```\w*\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.stem)
def test_commands_print_what_the_page_shows(write, page):
    for name, content in files_to_save(page):
        write(name, content)
    for example in "".join(blocks(page, "console")).split("$ xortrans ")[1:]:
        arguments, _, shown = example.partition("\n")
        # A command may fail only where the page shows its exit status.
        shown, _, status = shown.partition("$ echo $?\n")
        # The pages show what a machine without outside checkers prints.
        bare = {**os.environ, "PATH": os.devnull}
        result = spawn(*shlex.split(arguments), stderr=subprocess.STDOUT, text=True, env=bare)
        assert result.returncode in ([int(status)] if status else [0, 10, 20, 30]), result.stdout
        assert doctest.OutputChecker().check_output(shown, result.stdout, doctest.ELLIPSIS), (
            result.stdout
        )


@pytest.mark.parametrize("code", each("python"))
def test_python_examples_run(write, code):
    if "dask" in code:
        pytest.importorskip("distributed", reason="Dask is not installed")
    subprocess.run([sys.executable, write("example.py", code)], check=True, timeout=120)


@pytest.mark.parametrize("record", each("xp"))
def test_records_translate(write, record):
    assert xortrans.translate(write("a.xp", record), check=True).checker


def test_the_readmes_first_command_is_the_one_whose_output_it_shows():
    readme = ROOT / "README.md"
    arguments = blocks(readme, "sh")[0].partition("bin/xortrans ")[2]
    assert blocks(readme, "console")[0].startswith(f"$ xortrans {arguments}")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]
