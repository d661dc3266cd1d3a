import os

import pytest
from playwright.sync_api import expect

from benchmarks.dashboard.browser import CHROMIUM, chromium, serving, settle

expect.set_options(timeout=60_000)

# With no graphics card, spinners and fades take much of a test's processor time.
NO_ANIMATION = """{
    const sheet = new CSSStyleSheet();
    const still = "animation: none !important; transition: none !important";
    sheet.replaceSync(`*, ::before, ::after {${still}}`);
    document.adoptedStyleSheets = [sheet];
}"""


def leave_out_plotly(route):
    route.fulfill(content_type="text/javascript", body="export default () => null")


@pytest.fixture(scope="session")
def browser():
    if CHROMIUM is None:
        if os.environ.get("PRIVNET_REQUIRE_BROWSER"):
            pytest.fail("The browser tests are required, but chromium is not on PATH.")
        pytest.skip("chromium is not on PATH: install it to run the browser tests")
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def server(browser):
    with serving() as server:
        yield server


@pytest.fixture
def visit(browser, server):
    """`visit("layers?high=0.5")` opens a new session. No page may end on a traceback.

    A test that looks at no Plotly chart runs much faster with `plotly=False`, which draws none.
    """
    pages = []

    def visit(path="", *, at=None, plotly=True, line=None, **options):
        page = browser.new_page(**{"viewport": {"width": 1280, "height": 720}, **options})
        pages.append(page)
        page.set_default_timeout(60_000)
        page.add_init_script(NO_ANIMATION)
        if not plotly:
            page.route("**/PlotlyChart.*.js", leave_out_plotly)
        if line:
            line.attach(page)
        page.goto(f"{(at or server).url}/{path}")
        settle(page)
        return page

    yield visit
    tracebacks = [page.get_by_test_id("stException").all_inner_texts() for page in pages]
    for page in pages:
        page.close()
    assert not any(tracebacks), tracebacks
