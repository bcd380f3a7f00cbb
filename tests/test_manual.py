"""The manual's examples are true as typed, and its links lead somewhere."""

import re
import subprocess
import sys

import pytest

from kernel_driver import ROOT
from notebooks import python_environment

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TESTED = ("applications", "parameters", "fuzzy", "publishing")


def blocks(language, *pages):
    texts = [(ROOT / page).read_text(encoding="utf-8") for page in pages]
    found = [block for text in texts for block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.M | re.S)]
    return [code for name, code in found if name == language]


@pytest.mark.parametrize("code", blocks("", "README.md", *(f"docs/{page}.md" for page in TESTED)))
def test_notation_runs_and_shows_the_lines_that_follow_its_marks(run_igs, tmp_path, monkeypatch, code):
    monkeypatch.chdir(tmp_path)
    done = run_igs(code)
    assert (done.returncode, done.stderr) == (0, "")
    assert all(claim in done.stdout for claim in re.findall(r"^#> (.*)", code, re.M)), done.stdout


def test_the_python_example_runs(igs):
    [code] = blocks("python", "docs/python.md")
    printed = subprocess.check_output([sys.executable, "-c", code], env=python_environment(igs), text=True)
    assert f"# {printed}" in code


def test_the_calls_for_newcomers_run(run_igs):
    rows = re.findall(r"^\|[^|]*\| (`[^|]*) \|", (ROOT / "docs/coming-from.md").read_text(encoding="utf-8"), re.M)
    done = run_igs("\n".join(call for row in rows for call in re.findall("`([^`]*)`", row)))
    assert len(rows) >= 8 and (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    def anchors(path):
        headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.M)
        return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}

    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.S)
    for file, anchor in re.findall(r"\]\((?!https?:)([^)# ]*)#?([^) ]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{file}#{anchor}"
