"""Regenerate every page, its pictures and the notebook: python worked_examples/build.py [NAME ...]"""

import ast
import runpy
import sys
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path

from page import passages

FOLDER = Path(__file__).parent
EXAMPLES = sorted(path.stem for path in FOLDER.glob("*.py") if path.stem not in ("build", "page"))
NOTEBOOK = "carbon"


def run(name):
    """The page that a script prints, and its variables."""
    with redirect_stdout(StringIO()) as printed:
        variables = runpy.run_path(str(FOLDER / f"{name}.py"))
    return printed.getvalue().rstrip() + "\n", variables


def _cells_of(code):
    """Jupyter shows a cell's last value, so each result that the script shows ends a cell."""
    lines = []
    for node in ast.parse(code).body:
        call = node.value if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call) else None
        helper = getattr(call and call.func, "id", "")
        if helper not in ("show", "fold"):
            lines.append(ast.get_source_segment(code, node) + "\n" * isinstance(node, ast.Import))
            continue
        for result in call.args[helper == "fold" :]:
            yield "\n".join([*lines, ast.get_source_segment(code, result)])
            lines = []
    if lines:
        yield "\n".join(lines)


def notebook(name):
    """A script as a notebook that needs only exactlm, run from top to bottom."""
    from nbclient import NotebookClient
    from nbformat import v4

    cells = []
    for kind, text in passages((FOLDER / f"{name}.py").read_text(encoding="utf-8")):
        cells += [v4.new_markdown_cell(text)] if kind == "prose" else map(v4.new_code_cell, _cells_of(text))
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return NotebookClient(
        v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), record_timing=False
    ).execute()


if __name__ == "__main__":
    for name in sys.argv[1:] or EXAMPLES:
        (FOLDER / f"{name}.md").write_text(run(name)[0], encoding="utf-8")
        if name == NOTEBOOK:
            import nbformat

            nbformat.write(notebook(name), FOLDER / f"{name}.ipynb")
        print(f"wrote {name}.md")
