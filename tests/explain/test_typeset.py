"""Real derivations, through the programs that read them."""

import re
import shutil
import subprocess

import nbformat
import pytest
from nbclient import NotebookClient

from exactlm import Model
from exactlm.document import Document, Section
from exactlm.render import Style, render
from tests.explain.examples import EXAMPLES


def everything():
    odd = Model(
        "`y_1 %` ~ `R&D`*x", {"R&D": ["<i>", "5% $", "<i>", "#é"], "x": [1, 2, 3, 4], "y_1 %": [1, 2, 4, 8]}
    )
    wide = Model("gas ~ volume*time", "example:engine", symbols="mu,tau,beta,xi")
    results = [
        *(example() for example in EXAMPLES.values()),
        odd.fit(coding="sum"),
        wide.test(term="volume:time"),
    ]
    derivations = [result.steps().document for result in results]
    return Document(("Derivations",), tuple(Section(one.title, one.blocks) for one in derivations))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_they_compile_and_fit_the_page(tmp_path):
    (tmp_path / "all.tex").write_text(render(everything(), "latex", Style(standalone=True)), encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "all.tex"]
    done = subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True, errors="replace", timeout=120
    )
    assert done.returncode == 0, done.stdout[-1500:]
    assert not re.findall(r"Overfull \\hbox \(\d\d.*|Missing character.*", done.stdout)


def test_a_notebook_displays_mathematics():
    cells = [
        "import exactlm; result = exactlm.ginv('2 4; 1 2'); result",
        "result.steps()",
        "exactlm.Model.from_counts('~ a', '2 2').estimable()",
    ]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    NotebookClient(notebook, timeout=120).execute()
    for cell in notebook.cells:
        shown = cell.outputs[0]["data"]
        assert "<math" in shown["text/html"] and "$" in shown["text/markdown"] and "text/plain" in shown
