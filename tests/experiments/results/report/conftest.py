import shutil

import pytest

from shopfront.experiments.results.report import write_report
from shopfront.experiments.results.schedules import decode_all

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def browser():
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if found is None:
        pytest.skip("the report's browser tests need chromium on PATH")
    api = pytest.importorskip("playwright.sync_api", reason="the report's browser tests need playwright")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=QUIET)


@pytest.fixture
def show(browser, tmp_path):
    """Open a result's report offline. A script error, a dialogue or a request fails the test."""
    context = browser.new_context(offline=True, has_touch=True, viewport={"width": 1280, "height": 1100})
    path, trouble = tmp_path / "report.html", []

    def open_report(result, address=""):
        write_report(result, path, decode_all(result.problem, result.front["solution"]))
        page = context.new_page()
        page.on("pageerror", trouble.append)
        page.on("dialog", trouble.append)
        page.on("console", lambda message: trouble.append(message.text))
        page.on("request", lambda request: request.url == path.as_uri() or trouble.append(request.url))
        page.goto(path.as_uri() + address)
        page.wait_for_selector("#chosen:not(:empty)")
        return page

    yield open_report
    context.close()
    assert not trouble
