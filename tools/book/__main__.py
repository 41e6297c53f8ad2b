"""Build the static site in _book/html, from the saved notebooks and the docs."""

import inspect
import re
import shutil
import sys
from pathlib import Path
from typing import Any

import nbformat
from sphinx.cmd.build import build_main

import pentagonal_nb

from . import live, theme
from .pages import for_readers, front_page

ROOT = Path(__file__).resolve().parents[2]
SOURCE, SITE = ROOT / "_book" / "source", ROOT / "_book" / "html"
FRAMES = ROOT / "build" / "frames"  # kept from one build to the next


def entry(name: str, thing: Any, homes: dict[str, Path]) -> str:
    """One item of the API reference: its signature, its docstring and its notebook."""
    call = ""
    if inspect.isfunction(thing):
        signature = inspect.signature(thing)
        bare = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
        call = f"```python\n{name}{inspect.Signature(bare)}\n```\n\n"
    text, _, example = inspect.cleandoc(thing.__doc__).partition(">>>")
    text = re.sub(r"`[^`]*`|([*_<])", lambda m: "\\" + m[1] if m[1] else m[0], text).strip()
    example = example and f"```pycon\n>>>{example}\n```\n\n"
    home = homes[thing.__module__.removeprefix("pentagonal_nb.")].as_posix()
    return f"### {name}\n\n{call}{text}\n\n{example}Defined in []({home}).\n"


def api_reference(homes: dict[str, Path]) -> str:
    parts = [
        "# API reference\n\nSee [accuracy and limits](docs/accuracy.md) for what all share.\n"
    ]
    for module in (pentagonal_nb, pentagonal_nb.explore, pentagonal_nb.plot):
        prefix = module.__name__.partition(".")[2]
        parts.append(f"## {module.__name__}\n")
        for name in sorted(module.__all__):
            parts.append(entry(f"{prefix}.{name}".lstrip("."), getattr(module, name), homes))
    return "\n".join(parts)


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
