"""Real JupyterLab, in Chromium. Screenshots go to build/screenshots."""

import os
import re
import shutil
import signal
import subprocess
import time
import urllib.error
import urllib.request

import nbformat
import pytest
from playwright.sync_api import expect

from pentagonal_nb import explore

from ..support import ROOT

pytestmark = pytest.mark.browser
SHOTS = ROOT / "build" / "screenshots"
LAB_VENV = os.environ.get("LAB_VENV", ".venv-lab")  # only what `make lab` installs
COUNT_DRAWS = """
import time
from pentagonal_nb import explore
slow, draws = explore.bromwich(), []
slow.image.observe(lambda _: (draws.append(1), time.sleep(0.3)), "value")
slow
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="module")
def address(folder):
    """What `make lab` prints, serving a copy of the notebooks and one more."""
    shutil.copytree(ROOT / "nbs", folder / "nbs")
    notebook = nbformat.read(ROOT / "nbs" / "index.ipynb", as_version=4)
    sources = [COUNT_DRAWS, *(f"explore.{name}()" for name in explore.__all__), "len(draws)"]
    notebook.cells = [nbformat.v4.new_code_cell(source.strip()) for source in sources]
    nbformat.write(notebook, folder / "nbs" / "all.ipynb")
    options = (
        f"ARGS=--no-browser --ServerApp.root_dir={folder} --LabApp.expose_app_in_browser=True "
        "--LabApp.extension_manager=readonly "
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"
    )
    homes = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment, log = os.environ | dict.fromkeys(homes, str(folder / ".home")), folder / "log"
    with log.open("w") as out:
        lab = subprocess.Popen(
            ["make", "lab", f"VENV={LAB_VENV}", options],
            cwd=ROOT,
            env=environment,
            stdout=out,
            stderr=out,
            start_new_session=True,
        )
    try:
        while not (found := re.search(r"http://127\S+token=\w+(?=\s)", log.read_text())):
            assert lab.poll() is None, log.read_text()
            time.sleep(0.2)
        yield found[0]
    finally:
        os.killpg(lab.pid, signal.SIGTERM)
        lab.wait(60)


def open_notebook(browser, url):
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(url + "&reset")
    session = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session"
    page.wait_for_function(f"{session}?.kernel?.status === 'idle'", timeout=120_000)
    return page


def open_and_run(browser, url):
    page = open_notebook(browser, url)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    return page


@pytest.fixture(scope="module")
def page(browser, address):
    return open_and_run(browser, address.replace("index.ipynb", "all.ipynb"))


def panel(page, index):
    """The output of a cell, scrolled into view."""
    page.evaluate(f"jupyterapp.shell.currentWidget.content.scrollToItem({index}, 'start')")
    found = page.locator(f'.jp-Cell[data-windowed-list-index="{index}"] .jp-OutputArea-output')
    expect(found).to_be_visible()
    return found


def explorer(page, name):
    return panel(page, 1 + explore.__all__.index(name))


def assert_changes(output, action):
    picture, readout = (
        output.locator("img.widget-image"),
        output.locator(".widget-html-content"),
    )
    source, text = picture.get_attribute("src"), readout.inner_text()
    action()
    expect(picture).not_to_have_attribute("src", source)
    expect(readout).not_to_have_text(text)
    expect(picture).to_be_visible()


def handle(output, label):
    name = output.page.get_by_text(label, exact=True)
    return output.locator(".widget-slider").filter(has=name).locator(".noUi-handle")


def test_the_front_page(browser, address):
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.urlopen(address.partition("/lab")[0] + "/api/contents")
    page = open_and_run(browser, address)
    output = panel(page, 5)
    assert_changes(output, lambda: handle(output, "Im s").press("ArrowRight"))
    expect(page.locator(".Toastify__toast")).to_have_count(0)  # such as the news prompt
    page.screenshot(path=SHOTS / "index.png")
    page.close()


def test_the_main_theorem_runs_and_reopens_with_its_pictures(browser, address, folder):
    path = folder / "nbs" / "paper" / "02_bromwich.ipynb"
    url = address.replace("index.ipynb", "paper/02_bromwich.ipynb")
    page = open_and_run(browser, url)
    page.evaluate("jupyterapp.commands.execute('docmanager:save')")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    page.close()

    cells = nbformat.read(path, as_version=4).cells
    code = [cell for cell in cells if cell.cell_type == "code"]
    assert all(cell.execution_count for cell in code)
    assert not [o for cell in code for o in cell.outputs if o.output_type == "error"]

    page = open_notebook(browser, url)
    output = panel(
        page, next(i for i, c in enumerate(cells) if c.source.startswith("explore."))
    )
    expect(output.locator("img")).to_be_visible()
    expect(output).not_to_contain_text("model not found")
    page.close()
    assert not list((folder / ".home").glob("lab/workspaces/*"))
    assert not list((folder / ".home").rglob("*notification*"))


@pytest.mark.parametrize(
    ("name", "label"),
    [("bromwich", "Re s"), ("bromwich", "Im s"), ("bromwich", "c"), ("hankel", "half-width"),
     ("hankel", "turning point"), ("hankel", "length"), ("plane", "zoom: width")],
)  # fmt: skip
def test_a_slider_changes_picture_and_readout(page, name, label):
    output = explorer(page, name)
    assert_changes(output, lambda: handle(output, label).press("PageDown"))


def test_typing_panning_and_reset(page):
    output = explorer(page, "plane")
    box = output.locator("input[type=text]").nth(1)
    box.fill("1e7")
    box.press("Enter")
    expect(output).to_contain_text("Im s must be from")
    expect(output.locator("img.widget-image")).to_be_hidden()
    assert_changes(output, output.get_by_text("Reset").click)
    assert_changes(output, output.get_by_text("↑").click)
    box.fill("448.91")  # between two of the slider's steps
    assert_changes(output, lambda: box.press("Enter"))
    assert_changes(output, output.get_by_text("→").click)
    expect(output).to_contain_text("+ 448.91i)")
    output.get_by_text("Reset").click()


def test_dragging_builds_no_backlog(page):
    output = panel(page, 0)
    handle(output, "Re s").hover()
    start = handle(output, "Re s").bounding_box()
    page.mouse.down()
    page.mouse.move(start["x"] + 400, start["y"], steps=400)  # through some 100 values
    page.mouse.up()
    expect(output.locator("input[type=text]").first).to_have_value("5")
    page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex = 99")
    page.evaluate("jupyterapp.commands.execute('notebook:run-cell')")
    assert 0 < int(panel(page, 1 + len(explore.__all__)).inner_text()) < 25


@pytest.mark.parametrize("name", explore.__all__)
def test_each_explorer_fits_a_laptop(page, name):
    output = explorer(page, name)
    expect(output.locator("img.widget-image")).to_be_visible()
    assert output.evaluate("e => e.scrollWidth <= e.clientWidth && e.clientHeight < 620")
    output.screenshot(path=SHOTS / f"{name}.png")
