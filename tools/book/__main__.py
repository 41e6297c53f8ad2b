"""Build the static site in _book/html, from the saved notebooks and the docs."""

import re
import shutil
import sys
from pathlib import Path

import nbformat
from sphinx.cmd.build import build_main

from . import live, theme
from .api import api_reference
from .pages import for_readers, front_page

ROOT = Path(__file__).resolve().parents[2]
SOURCE, SITE = ROOT / "_book" / "source", ROOT / "_book" / "html"
FRAMES = ROOT / "build" / "frames"  # kept from one build to the next


def main() -> int:
    shutil.rmtree(ROOT / "_book", ignore_errors=True)
    shutil.copytree(ROOT / "docs", SOURCE / "docs")
    theme.write(SOURCE)
    homes, pages = {}, {Path("index.ipynb"): front_page(ROOT / "nbs" / "index.ipynb")}
    for path in ROOT.glob("nbs/*/**/*.ipynb"):
        if ".ipynb_checkpoints" in path.parts:
            continue
        place = path.relative_to(ROOT)
        pages[place] = for_readers(path)
        if module := re.search(r"default_exp ([\w.]+)", path.read_text(encoding="utf-8")):
            homes[module[1]] = place
    live.enliven(pages, SOURCE / "static", FRAMES)
    for place, notebook in pages.items():
        (SOURCE / place).parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(notebook, SOURCE / place)
    (SOURCE / "api.md").write_text(api_reference(homes), encoding="utf-8")
    status = build_main(
        ["-q", "-W", "--keep-going", "-d", str(SOURCE.parent / "cache"), str(SOURCE), str(SITE)]
    )
    if not status:
        print(f"The book is at {(SITE / 'index.html').as_uri()}")
    return status


if __name__ == "__main__":
    sys.exit(main())
