"""The pages and the notebook are what their scripts give today."""

import re
from pathlib import Path

import nbformat
import pytest

FOLDER = Path(__file__).parents[2] / "worked_examples"
NAMES = sorted({path.stem for path in FOLDER.glob("*.py")} - {"build", "page"})
STALE = "run python worked_examples/build.py"


@pytest.mark.parametrize("name", NAMES)
def test_a_page_is_what_its_script_prints(build, name):
    assert (FOLDER / f"{name}.md").read_text(encoding="utf-8") == build.run(name)[0], STALE


@pytest.mark.parametrize("name", NAMES)
def test_a_script_is_printed_to_its_end_and_uses_only_the_public_interface(build, name):
    source = (FOLDER / f"{name}.py").read_text(encoding="utf-8")
    assert build.run(name)[1]["_printed"] == len(source.splitlines())
    assert not re.search(r"from exactlm|import exactlm\.|\._[a-z]", source)


def test_links_lead_somewhere_and_every_page_and_picture_is_linked():
    text = "".join(path.read_text(encoding="utf-8") for path in FOLDER.glob("*.md"))
    links = set(re.findall(r"\]\(([\w./]+\.\w+)\)", text))
    assert [link for link in links if not (FOLDER / link).exists()] == []
    assert {f"{name}.md" for name in NAMES} <= links
    assert {f"pictures/{path.name}" for path in (FOLDER / "pictures").iterdir()} <= links


def test_the_notebook_runs_and_shows_mathematics_and_a_picture(build):
    def contents(notebook):
        return [
            (cell.source, [output.data["text/plain"] for output in cell.get("outputs", [])])
            for cell in notebook.cells
        ]

    fresh = build.notebook(build.NOTEBOOK)
    assert contents(nbformat.read(FOLDER / f"{build.NOTEBOOK}.ipynb", as_version=4)) == contents(fresh), STALE
    picture, *results = (output.data for cell in fresh.cells for output in cell.get("outputs", []))
    assert "image/png" in picture
    assert results and all("<math" in result["text/html"] for result in results)
