"""Install the package as a user would, and use it outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from configparser import ConfigParser
from pathlib import Path

import pytest
from packaging.version import Version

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


def new_environment(python, folder):
    call(python, "-m", "venv", "env", cwd=folder)
    return folder / "env" / ("Scripts" if os.name == "nt" else "bin")


def use(scripts, folder):
    shutil.copy(ROOT / "README.md", folder)
    call(scripts / "python", "-c", USE, cwd=folder)
    assert "holds once mended: 3" in call(scripts / "pentagonal", "verify", cwd=folder)


def install_and_use(python, source, folder):
    scripts = new_environment(python, folder)
    call(
        scripts / "pip",
        "install",
        "--only-binary=python-flint,numpy,matplotlib",
        source,
        cwd=folder,
    )
    use(scripts, folder)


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
    scripts = {"picture.js", "map.js", "map.css"}
    assert {f"pentagonal_nb/ui/explorers/js/{name}" for name in scripts} <= set(names)


@pytest.mark.parametrize("version", ["3.11", "3.12", "3.13"])
def test_the_wheel(wheel, version, tmp_path):
    install_and_use(find_python(version), wheel, tmp_path)


def test_a_git_url(tmp_path):
    install_and_use(sys.executable, f"git+{ROOT.as_uri()}", tmp_path)


def test_the_oldest_versions(wheel, tmp_path):
    parser = ConfigParser(interpolation=None)
    parser.read(ROOT / "settings.ini", encoding="utf-8")
    settings = parser["DEFAULT"]
    wanted = [*settings["requirements"].split(), *settings["dask_requirements"].split()]
    scripts = new_environment(find_python(settings["min_python"]), tmp_path)

    def uv(action, *arguments):
        command = [sys.executable, "-m", "uv", "pip", action, "--python", scripts.parent]
        return call(*command, *arguments, cwd=tmp_path)

    uv("install", "--resolution", "lowest-direct", wheel, *wanted)
    uv("install", "pytest", "hypothesis")
    installed = {x["name"]: x["version"] for x in json.loads(uv("list", "--format", "json"))}
    floors = dict(requirement.split(">=") for requirement in wanted)
    assert {name: Version(installed[name]) for name in floors} == {
        name: Version(floor) for name, floor in floors.items()
    }
    assert "gmpy2" not in installed  # so mpmath's own integers are tried too
    use(scripts, tmp_path)
    on_dask = ["tests/test_long_runs.py", "-m", "", "-k", "dask"]
    call(scripts / "python", "-m", "pytest", *on_dask, cwd=ROOT)
