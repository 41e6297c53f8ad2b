"""Format, export, run and clean notebooks: all of them, or those named.

With --check, change nothing and fail if the modules differ from a fresh export.
With --run, change nothing and fail if a notebook does not run in this environment.
"""

import argparse
import filecmp
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from .lab import keep_stills

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = "pentagonal_nb"
BY_HAND = {Path("__init__.py"), Path("__main__.py"), Path("_moved.py")}


def all_notebooks() -> list[Path]:
    return sorted(p for p in ROOT.glob("nbs/**/*.ipynb") if ".ipynb_checkpoints" not in p.parts)


def call(tool: str, *arguments: str | Path, folder: Path = ROOT) -> None:
    """Run a command from this interpreter's environment."""
    found = shutil.which(tool, path=Path(sys.executable).parent) or tool
    subprocess.run([found, *arguments], cwd=folder, check=True)


def execute(notebook: nbformat.NotebookNode, folder: Path) -> None:
    """Run a notebook from the top, on a new kernel that imports this checkout."""
    client = NotebookClient(
        notebook,
        timeout=600,
        kernel_name="python3",
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": folder}},
    )
    inline = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
    client.execute(env=inline | {"PYTHONPATH": str(ROOT)})


def complaints(notebook: nbformat.NotebookNode) -> list[nbformat.NotebookNode]:
    """Its errors, and what it wrote to standard error, such as a check that failed."""
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return [o for o in outputs if o.output_type == "error" or o.get("name") == "stderr"]


def run(path: Path) -> nbformat.NotebookNode:
    notebook = nbformat.read(path, as_version=4)
    try:
        execute(notebook, path.parent)
    except CellExecutionError as error:
        raise SystemExit(f"{error}\n{path.relative_to(ROOT)} did not run.") from None
    if found := complaints(notebook):
        raise SystemExit(f"{path.relative_to(ROOT)} complained: {found}")
    return notebook


def refresh(path: Path) -> None:
    """Run a notebook and save it with its outputs."""
    notebook = run(path)
    notebook.metadata.pop("widgets", None)
    keep_stills(notebook)
    nbformat.write(notebook, path)
    call("nbdev-clean", "--fname", path)


def modules(root: Path) -> set[Path]:
    found = {p.relative_to(root / PACKAGE) for p in (root / PACKAGE).rglob("*.py")}
    return found - BY_HAND - {Path("_modidx.py")}


def stale_modules() -> list[Path]:
    """The modules that a fresh export would write differently, or not at all."""
    with tempfile.TemporaryDirectory() as name:
        fresh = Path(name)
        shutil.copytree(ROOT / "nbs", fresh / "nbs")
        shutil.copy(ROOT / "pyproject.toml", fresh)
        call("nbdev-export", folder=fresh)
        names = [str(p) for p in modules(ROOT) | modules(fresh)]
        _, differing, missing = filecmp.cmpfiles(ROOT / PACKAGE, fresh / PACKAGE, names, False)
    return sorted(map(Path, differing + missing))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="*", type=Path)
    parser.add_argument("--check", action="store_true")
    parser.add_argument("--run", action="store_true")
    options = parser.parse_args()
    if options.check:
        if stale := stale_modules():
            sys.exit(f"Out of step with the notebooks: {', '.join(map(str, stale))}")
        print("The modules match the notebooks.")
        return
    paths = [p.resolve() for p in options.notebooks] or all_notebooks()
    if not options.run:
        call("ruff", "check", "--quiet", "--select", "I", "--fix", *paths)
        call("ruff", "format", "--quiet", *paths)
        call("nbdev-export")
    with ProcessPoolExecutor(min(len(paths), os.cpu_count() or 1)) as pool:
        list(pool.map(run if options.run else refresh, paths))
    print(f"Notebooks run: {len(paths)}.")


if __name__ == "__main__":
    main()
