"""Real JupyterLab and the built book, in Chromium. Screenshots go to build/screenshots."""

import functools
import http.server
import os
import re
import shutil
import signal
import subprocess
import threading
import time
import urllib.error
import urllib.request

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

from pentagonal_nb import explore

from .support import ROOT

pytestmark = pytest.mark.browser
SHOTS, SITE = ROOT / "build" / "screenshots", ROOT / "_book" / "html"
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
COUNT_DRAWS = """
import time
from pentagonal_nb import explore
slow, draws = explore.bromwich(), []
slow.image.observe(lambda _: (draws.append(1), time.sleep(0.3)), "value")
slow
"""
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "these tests need chromium on the PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    """What `make lab` prints, serving the front page and one more notebook."""
    folder = tmp_path_factory.mktemp("lab")
    (folder / "nbs").mkdir()
    shutil.copy(ROOT / "nbs" / "index.ipynb", folder / "nbs")
    notebook = nbformat.read(ROOT / "nbs" / "index.ipynb", as_version=4)
    sources = [COUNT_DRAWS, *(f"explore.{name}()" for name in explore.__all__), "len(draws)"]
    notebook.cells = [nbformat.v4.new_code_cell(source.strip()) for source in sources]
    nbformat.write(notebook, folder / "nbs" / "all.ipynb")
    options = (
        f"ARGS=--no-browser --ServerApp.root_dir={folder} --LabApp.expose_app_in_browser=True "
        "--LabApp.news_url=None --LabApp.extension_manager=readonly "
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"
    )
    homes = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment, log = os.environ | dict.fromkeys(homes, str(folder / ".home")), folder / "log"
    with log.open("w") as out:
        lab = subprocess.Popen(
            ["make", "lab", options],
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


def open_and_run(browser, url):
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(url + "&reset")
    session = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session"
    page.wait_for_function(f"{session}?.kernel?.status === 'idle'", timeout=120_000)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    page.add_style_tag(content=".Toastify { display: none }")  # it would cover the screenshots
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
    page.screenshot(path=SHOTS / "index.png")
    page.close()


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


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


def test_the_book(browser):
    server = http.server.ThreadingHTTPServer(
        ("127.0.0.1", 0), functools.partial(QuietHandler, directory=SITE)
    )
    threading.Thread(target=server.serve_forever, daemon=True).start()
    home, problems = f"http://127.0.0.1:{server.server_port}/", []
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.route(
        lambda url: not url.startswith(home),
        lambda r: (problems.append(r.request.url), r.abort()),
    )
    page.on("response", lambda response: response.ok or problems.append(response.url))
    pages = [
        path.relative_to(SITE) for path in SITE.rglob("*.html") if "_static" not in path.parts
    ]
    assert len(pages) > 50
    for path in pages:
        page.goto(home + path.as_posix())
        page.evaluate("window.MathJax?.startup?.promise")
        assert page.locator(".math:not(:has(mjx-container)), mjx-merror").count() == 0, path
        assert "#|" not in page.locator("body").text_content(), path
    page.goto(home + "search.html?q=Glaisher")
    expect(page.locator("#search-results")).to_contain_text("Bernoulli and Glaisher numbers")
    server.shutdown()
    assert not problems
