"""Build the static site in _book/html, from the saved notebooks and the docs."""

import ast
import re
import shutil
import sys
from pathlib import Path

import nbformat
from sphinx.cmd.build import build_main

from .api import api_reference

ROOT = Path(__file__).resolve().parents[2]
SOURCE, SITE = ROOT / "_book" / "source", ROOT / "_book" / "html"
CONTENTS = {
    "The paper": ["nbs/paper/*"],
    "Manual": ["api", "docs/*"],
    "The audit's checks": ["nbs/paper/audit/*"],
    "Engine: values": ["nbs/engine/series", "nbs/engine/balls/*"],
    "Engine: arrays": ["nbs/engine/doubles/*", "nbs/engine/function", "nbs/engine/modular"],
    "Engine: the paper's integrals": ["nbs/engine/contours/*", "nbs/engine/domains"],
    "Engine: zeros": ["nbs/engine/zeros/*"],
    "Engine: housekeeping": ["nbs/engine/core/*"],
    "Figures": ["nbs/ui/plot", "nbs/ui/figures/*"],
    "Explorers": ["nbs/ui/explore", "nbs/ui/explorers/*"],
    "The command": ["nbs/ui/cli/*"],
}
SETTINGS = {
    "project": "pentagonal_nb",
    "author": "the pentagonal_nb developers",
    "html_title": "Euler's pentagonal Dirichlet series",
    "extensions": ["myst_nb", "sphinx-mathjax-offline"],
    "html_theme": "sphinx_book_theme",
    "html_theme_options": {"use_download_button": False, "home_page_in_toc": True},
    "html_context": {"default_mode": "light"},
    "html_show_copyright": False,
    "html_copy_source": False,
    "html_static_path": ["static"],
    "html_css_files": ["book.css"],
    "nb_execution_mode": "off",
    "nb_ipywidgets_js": {},
    "nb_render_markdown_format": "myst",
    "myst_enable_extensions": ["dollarmath", "amsmath"],
    "myst_heading_anchors": 3,
}
STYLE = """
.cell_output table { font-size: 0.85em; margin: 0.5em 0; }
.cell_output td, .cell_output th { padding: 0.25em 0.7em !important; }
.cell_output td { vertical-align: top !important; }
.cell_output .text_html { overflow-x: auto; }
.cell_input pre { font-size: 0.72em; white-space: pre-wrap; }
.bd-page-width { max-width: 100rem; }
"""


def only_imports(source: str) -> bool:
    return not re.sub(r"(?m)^(from \S+ import \([^)]*\)|(from|import) .*)$", "", source).strip()


def only_helpers(source: str) -> bool:
    """Whether a cell is a long run of private definitions, such as error bounds."""
    names = re.findall(r"(?m)^(?:def|class) (\w+)", source)
    return source.count("\n") > 12 and bool(names) and all(n.startswith("_") for n in names)


def title_of(source: str) -> str:
    """What a cell of helpers holds: their names, and the summary of the last that has one.

    Helpers come before their users, so the last summary is the nearest to the cell's purpose.
    """
    helpers = [
        n for n in ast.parse(source).body if isinstance(n, ast.FunctionDef | ast.ClassDef)
    ]
    names = ", ".join(helper.name for helper in helpers)
    if docstrings := [text for helper in helpers if (text := ast.get_docstring(helper))]:
        summary = docstrings[-1].splitlines()[0].replace("`", "").rstrip(".")
        return f"{summary} ({names})"
    return f"Code for {names}"


def fold(cell: nbformat.NotebookNode, label: str) -> None:
    cell.metadata["tags"] = ["hide-cell"]
    cell.metadata["mystnb"] = {"code_prompt_show": label, "code_prompt_hide": label}


def for_readers(path: Path) -> nbformat.NotebookNode:
    """A notebook without nbdev's directives, with imports and helpers folded away."""
    notebook = nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            exported = cell.source.startswith("#| export")
            cell.source = re.sub(r"(?m)^#\|.*\n?", "", cell.source).strip()
            if only_imports(cell.source):
                fold(cell, "Imports" if exported else "Imports for the examples")
            elif path.parent.name == "paper" and only_helpers(cell.source):
                fold(cell, title_of(cell.source))
    notebook.cells = [cell for cell in notebook.cells if cell.source]
    notebook.metadata["language_info"] = {"name": "python"}
    return notebook


def front_page() -> nbformat.NotebookNode:
    """The index notebook, moved to the top of the site, with the site's navigation."""
    notebook = for_readers(ROOT / "nbs" / "index.ipynb")
    for cell in notebook.cells:
        cell.source = re.sub(r"\]\((?=paper/|engine/|ui/)", "](nbs/", cell.source).replace(
            "](../", "]("
        )
    for caption, pages in CONTENTS.items():
        lines = ["```{toctree}", f":caption: {caption}", ":hidden:", ":glob:", *pages, "```"]
        notebook.cells.append(nbformat.v4.new_markdown_cell("\n".join(lines)))
    return notebook


def main() -> int:
    shutil.rmtree(ROOT / "_book", ignore_errors=True)
    shutil.copytree(ROOT / "docs", SOURCE / "docs")
    homes = {}
    for path in ROOT.glob("nbs/*/**/*.ipynb"):
        if ".ipynb_checkpoints" in path.parts:
            continue
        place = path.relative_to(ROOT)
        (SOURCE / place).parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(for_readers(path), SOURCE / place)
        if module := re.search(r"default_exp ([\w.]+)", path.read_text(encoding="utf-8")):
            homes[module[1]] = place
    nbformat.write(front_page(), SOURCE / "index.ipynb")
    (SOURCE / "static").mkdir()
    configuration = "".join(f"{name} = {value!r}\n" for name, value in SETTINGS.items())
    for name, text in {
        "api.md": api_reference(homes),
        "conf.py": configuration,
        "static/book.css": STYLE,
    }.items():
        (SOURCE / name).write_text(text, encoding="utf-8")
    status = build_main(
        ["-q", "-W", "--keep-going", "-d", str(SOURCE.parent / "cache"), str(SOURCE), str(SITE)]
    )
    if not status:
        print(f"The book is in {(SITE / 'index.html').relative_to(ROOT)}")
    return status


if __name__ == "__main__":
    sys.exit(main())
