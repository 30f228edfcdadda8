"""A real server and a real Chromium. Without Chromium the tests skip, unless FMSPLAN_REQUIRE_BROWSER=1."""

import os

import pytest
from playwright.sync_api import Error, sync_playwright

from fmsplan.sheets import write_problem
from tests.browser.driver import PATIENCE_SECONDS, Dashboard, Server, start_chromium


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        try:
            chromium = start_chromium(playwright)
        except Error as error:
            give_up = pytest.fail if os.environ.get("FMSPLAN_REQUIRE_BROWSER") == "1" else pytest.skip
            give_up(f"Chromium did not start: {error.message.splitlines()[0]}")
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    """One server, and so one store, for all of a worker's tests that need not restart it."""
    with Server(tmp_path_factory.mktemp("home")) as running:
        yield running


@pytest.fixture
def own_server(browser, tmp_path):
    """A server with an empty store, which is not yet started."""
    own = Server(tmp_path / "home")
    yield own
    own.stop()


@pytest.fixture(scope="session")
def window(browser):
    """Shared, so that Streamlit's scripts are fetched and compiled once."""
    context = browser.new_context(viewport={"width": 1366, "height": 900}, reduced_motion="reduce")
    context.set_default_timeout(PATIENCE_SECONDS * 1000)
    return context


@pytest.fixture
def new_tab(window):
    """`new_tab(server)` gives a tab that has no page open yet. No tab may ask for anything outside."""
    asked = []

    def tab(server):
        page = window.new_page()
        page.on("request", lambda request: asked.append(request.url))
        return Dashboard(page, server)

    yield tab
    for page in window.pages:
        page.close()
    assert [url for url in asked if not url.startswith(("http://127.0.0.1:", "data:", "blob:"))] == []


@pytest.fixture
def workbook(tmp_path):
    """`workbook(problem)` writes a problem to a file that can be uploaded."""

    def write(problem, name="week.xlsx"):
        write_problem(problem, tmp_path / name)
        return tmp_path / name

    return write


@pytest.fixture
def dashboard(server, new_tab):
    """A tab on the shared server, showing the small sample, solved."""
    return new_tab(server).open("?sample=small")


@pytest.fixture
def work_on(server, new_tab):
    """`work_on(problem, address)` gives a tab on the shared server, with that problem planned."""
    return lambda *arguments, **settings: new_tab(server).open_work(*arguments, **settings)
