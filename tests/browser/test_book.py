"""The built book, in Chromium."""

import functools
import http.server
import threading

import pytest
from playwright.sync_api import expect

from ..support import ROOT

pytestmark = pytest.mark.browser
SITE = ROOT / "_book" / "html"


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
