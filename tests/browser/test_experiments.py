import re

import psutil
from playwright.sync_api import expect

from tests.helpers.probes import is_gone, wait_until

LONG_STUDY = "experiments?part=Theory&n_nodes=1600&n_layers=8"


def test_a_long_study_streams_stops_continues_and_ends_with_its_tab(visit, server):
    other = visit("experiments?part=Theory&source=karate", plotly=False)
    page = visit(LONG_STUDY, plotly=False)
    main = page.get_by_test_id("stMain")
    expect(main.get_by_text("The rate is scaled")).to_be_visible()

    # Another visitor is answered while the study runs.
    other.get_by_role("button", name="Draw again").click()
    expect(other).to_have_url(re.compile("seed=1"))

    main.get_by_role("button", name="Stop").click()
    expect(main.get_by_text(re.compile(r"Stopped at [1-9]\d* of \d+ runs"))).to_be_visible()
    expect(main.get_by_text("The rate is scaled")).to_be_visible()

    idle = set(psutil.Process(server.pid).children())
    main.get_by_role("button", name="Continue").click()
    wait_until(lambda: set(psutil.Process(server.pid).children()) - idle)
    working = set(psutil.Process(server.pid).children()) - idle
    page.goto("about:blank")
    # Workers that finished, rather than being ended, would linger for longer than this.
    wait_until(lambda: all(is_gone(worker.pid) for worker in working), seconds=25)
