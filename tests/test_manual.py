"""Every example in the README and the manual runs, and prints what the page shows. `...` stands for anything."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import exactlm
from exactlm import limits

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
by_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL
    )


@pytest.mark.skipif(os.name != "posix", reason="the examples are written for a POSIX shell")
@by_page
def test_console_examples(page, tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "PYTHONUTF8": "1", "COLUMNS": "100"}
    for block in blocks(page, "console"):
        for command, shown in re.findall(
            r"^\$ ((?:[^\n]*<<'?EOF'?\n.*?^EOF)|[^\n]*)\n(.*?)(?=^\$ |\Z)", block, re.M | re.S
        ):
            done = subprocess.run(
                command, shell=True, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8"
            )
            printed = done.stdout + done.stderr
            judges = "--check" in command or "worksheet" in command
            assert done.returncode in ((2,) if "Error:" in shown else (0, 1) if judges else (0,)), printed
            assert "Traceback" not in printed
            pattern = ".*".join(re.escape(part.strip("\n")) for part in shown.split("..."))
            assert not shown or re.fullmatch(pattern, printed.strip("\n"), re.DOTALL), printed


@by_page
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    test = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed == 0


@by_page
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_table_of_limits_is_whole():
    table = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    every = [limit for limit in vars(limits).values() if isinstance(limit, limits.Limit)]
    assert [
        limit for limit in every if f"| {limit.most:,} | {limit.name.removeprefix('for ')} |" not in table
    ] == []


def test_what_is_exported_is_what_is_documented():
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    table = page[page.index("| name |") : page.index("These names")]
    documented = {
        name for line in table.splitlines()[2:] if line for name in re.findall(r"`(\w+)`", line.split("|")[1])
    }
    assert documented == set(exactlm.__all__) == set(dir(exactlm)) - {"__version__"}
