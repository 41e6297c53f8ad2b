"""Find the cells that show an explorer, and give each an output that needs no kernel."""

import ast
import inspect
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import nbformat

from pentagonal_nb import explore

from . import frames, plane, sliders
from .pages import fold

FRONT_PAGE, CHAPTERS = Path("index.ipynb"), (Path("nbs/paper"), Path("nbs/beyond"))


class Shown(NamedTuple):
    """A cell whose last line is `explore.name(...)`, in the notebook at `place`."""

    place: Path
    cell: nbformat.NotebookNode
    name: str
    arguments: dict[str, Any]

    @property
    def root(self) -> str:
        """The way from the cell's page to the top of the site."""
        return "../" * len(self.place.parent.parts)

    def replace_output(self, html: str) -> None:
        self.cell.outputs = [nbformat.v4.new_output("display_data", {"text/html": html})]


def explorer_call(source: str) -> tuple[str, dict[str, Any]] | None:
    """The name and the literal arguments of the explorer that ends a cell, if one does.

    The other arguments are the notebook's own formulas, which are the explorer's defaults.
    """
    match ast.parse(source).body if "explore." in source else []:
        case [*_, ast.Expr(ast.Call(ast.Attribute(ast.Name("explore"), name)) as call)]:
            given = dict(
                zip(
                    inspect.signature(getattr(explore, name)).parameters,
                    call.args,
                    strict=False,
                )
            )
            given |= {keyword.arg: keyword.value for keyword in call.keywords if keyword.arg}
            literal = {}
            for key, node in given.items():
                with suppress(ValueError):
                    literal[key] = ast.literal_eval(node)
            return name, literal
    return None


def _explorers(pages: Mapping[Path, nbformat.NotebookNode]) -> Iterator[Shown]:
    for place, notebook in sorted(pages.items()):
        if place == FRONT_PAGE or place.parent in CHAPTERS:
            for cell in notebook.cells:
                if cell.cell_type == "code" and (call := explorer_call(cell.source)):
                    yield Shown(place, cell, *call)


def _planes(cells: list[Shown], static: Path) -> None:
    plane.write(static)
    for shown in cells:
        shown.replace_output(plane.html(shown.root, **shown.arguments))
        if shown.place == FRONT_PAGE:
            fold(shown.cell, "The code for this picture", "input")


def _sliders(cells: list[Shown], static: Path, stores: Path) -> None:
    calls = [frames.Call.of(shown.name, shown.arguments) for shown in cells]
    store = frames.fresh_store(stores)
    drawn = frames.render(calls, store)
    sliders.write(static, drawn, store)
    for shown, call in zip(cells, calls, strict=True):
        shown.replace_output(sliders.html(shown.root, call, drawn[call]))


def enliven(pages: Mapping[Path, nbformat.NotebookNode], static: Path, stores: Path) -> None:
    """Change the explorers' cells in `pages`, and write what they load into `static`."""
    cells = list(_explorers(pages))
    _planes([shown for shown in cells if shown.name == "plane"], static)
    _sliders([shown for shown in cells if shown.name != "plane"], static, stores)
