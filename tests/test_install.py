"""Install the package as a user would, and use it outside the checkout."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from .support import ROOT

pytestmark = pytest.mark.install
USE = """
import doctest, sys, pentagonal_nb
assert sys.prefix in pentagonal_nb.__file__
failed, tried = doctest.testfile("README.md", module_relative=False, encoding="utf-8")
assert tried and not failed
assert pentagonal_nb.explore.plane().image.value and pentagonal_nb.__version__
"""


def call(*command, cwd):
    environment = {
        k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "VIRTUAL_ENV")
    }
    run = subprocess.run(command, cwd=cwd, env=environment, text=True, capture_output=True)
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout


def find_python(version):
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    for path in [
        shutil.which(f"python{version}"),
        *pyenv.glob(f"versions/{version}.*/bin/python"),
    ]:
        if (
            path
            and not subprocess.run(
                [path, "-c", "import ensurepip"], capture_output=True
            ).returncode
        ):
            return path
    pytest.skip(f"Python {version} is not installed")


def install_and_use(python, source, folder):
    call(python, "-m", "venv", "env", cwd=folder)
    scripts = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    call(
        scripts / "pip",
        "install",
        "--only-binary=python-flint,numpy,matplotlib",
        source,
        cwd=folder,
    )
    shutil.copy(ROOT / "README.md", folder)
    call(scripts / "python", "-c", USE, cwd=folder)
    assert "holds once mended: 3" in call(scripts / "pentagonal", "verify", cwd=folder)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """`build` makes the sdist, and then the wheel from the sdist."""
    folder = tmp_path_factory.mktemp("dist")
    call(sys.executable, "-m", "build", "--outdir", folder, cwd=ROOT)
    return next(folder.glob("*.whl"))


def test_the_wheel_holds_what_it_should(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    assert "pentagonal_nb/py.typed" in names and any(name.endswith("LICENSE") for name in names)
    assert all(name.startswith("pentagonal_nb") for name in names)


@pytest.mark.parametrize("version", ["3.11", "3.12", "3.13"])
def test_the_wheel(wheel, version, tmp_path):
    install_and_use(find_python(version), wheel, tmp_path)


def test_a_git_url(tmp_path):
    install_and_use(sys.executable, f"git+{ROOT.as_uri()}", tmp_path)
