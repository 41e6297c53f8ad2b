"""Run every notebook, move every slider to both ends, and miss no exception."""

import nbformat
import pytest
from nbclient.exceptions import CellExecutionError

from tools.lab import WIDGET_VIEW
from tools.notebooks import ROOT, all_notebooks, complaints, execute

from .support import slow_if

# Widgets hand their exceptions to IPython to display, so no runner would see them.
BEFORE = """
import sys as _sys, ipywidgets as _widgets
_errors, _made = [], []
get_ipython().showtraceback = lambda *a, **k: _errors.append(repr(_sys.exc_info()[1] or a))
_widgets.Widget.on_widget_constructed(_made.append)
"""
AFTER = """
_explorers = [w for w in _made if hasattr(w, "picture")]
for _slider in [w for w in _made if type(w).__name__.endswith("Slider")]:
    _start = _slider.value
    for _end in (_slider.min, _slider.max):
        _slider.value = _slider.base**_end if hasattr(_slider, "base") else _end
        _errors += [f"{_slider.description}: {e.text}" for e in _explorers if not e.image.value]
    _slider.value = _start
del get_ipython().showtraceback
assert not _errors, _errors
"""


def run(notebook, folder):
    notebook.cells = [
        nbformat.v4.new_code_cell(BEFORE),
        *notebook.cells,
        nbformat.v4.new_code_cell(AFTER),
    ]
    execute(notebook, folder)
    return notebook


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def name(path):
    return path.relative_to(ROOT / "nbs").as_posix()


# What these show is covered by the other tests, and by the paper's own notebooks.
REPEATS = "paper/audit/", "ui/"


@pytest.mark.parametrize(
    "path", [slow_if(name(p).startswith(REPEATS), p) for p in all_notebooks()], ids=name
)
def test_it_runs(path):
    assert not complaints(run(nbformat.read(path, as_version=4), path.parent))


@pytest.mark.parametrize("path", all_notebooks(), ids=name)
def test_it_is_saved_for_readers(path):
    notebook = nbformat.read(path, as_version=4)
    assert not complaints(notebook) and "widgets" not in notebook.metadata
    assert not any(WIDGET_VIEW in output.get("data", {}) for output in outputs(notebook))
    for cell in notebook.cells:
        last = cell.source.splitlines()[-1]
        if cell.cell_type == "code" and last.startswith(("plt.show()", "plot.", "explore.")):
            assert any("image/png" in output.get("data", {}) for output in cell.outputs)


@pytest.mark.parametrize(
    "source",
    [
        "import ipywidgets; ipywidgets.interact(lambda x: 1 / (x - 5), x=(0, 5))",
        "import ipywidgets\nwith ipywidgets.Output(): 1 / 0",
        "import ipywidgets; b = ipywidgets.Button(); b.on_click(lambda _: 1 / 0); b.click()",
    ],
)
def test_a_swallowed_exception_is_caught(source):
    with pytest.raises(CellExecutionError, match="ZeroDivisionError"):
        run(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)]), ROOT)
