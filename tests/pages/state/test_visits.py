import gc
import tomllib
import weakref

import numpy as np
import pytest

import privnet_core as pn
from pages.state import visits
from pages.state.workspace import Upload, Workspace
from privnet_tools.support.locations import DASHBOARD
from tests.helpers.app import chosen, held, labelled, open_page, run

MIB, HOUR = 2**20, 3600


def test_nothing_that_came_of_an_upload_outlives_forget():
    app = open_page("load")
    rows = "".join(f"secret{i},secret{(i * i + 1) % 30}\n" for i in range(30))
    run(app.file_uploader[0].set_value([("net.csv", f"from,to\n{rows}".encode(), "text/csv")]))
    network = weakref.ref(held(app).upload.data)
    for page in "overview", "layers", "communities", "release":
        run(app.switch_page(f"pages/{page}.py"))
    run(labelled(app.button, "Draw the release").click())
    run(app.switch_page("pages/load.py"))
    run(labelled(app.button, "Forget these files").click())
    gc.collect()
    assert network() is None
    kept = [found for found in gc.get_objects() if isinstance(found, pn.Network)]
    assert not [found for found in kept if "secret0" in found.nodes]
    assert chosen(app, "source") == "simulated"


class Stores:
    """Those of a session that has left."""

    is_connected = False

    def __init__(self, name, **state):
        self.session_id, self.state = name, state

    def values(self):
        return self.state

    def uploaded_bytes(self):
        return []

    def empty(self):
        self.state.clear()


@pytest.fixture
def leave(monkeypatch):
    """`leave(name, at, key=mebibytes)` adds a visit, which is first missed at that time."""
    monkeypatch.setattr(visits, "_visits", {})
    monkeypatch.setattr(visits, "MAX_AWAY_BYTES", 30 * MIB)

    def leave(name, at, **sizes):
        state = {key: np.zeros(size * MIB, np.uint8) for key, size in sizes.items()}
        held = Workspace(upload=Upload(name, state.pop("upload")) if "upload" in state else None)
        if (result := state.pop("remembered", None)) is not None:
            held.results.get("result", 0, lambda _: result, print)
        visits._visits[name] = visit = visits.Visit(Stores(name, workspace=held, **state))
        visits.sweep(at)
        return visit.stores

    with visits._lock:  # keeps the server's own sweeper, and its clock, out
        yield leave


def test_a_visit_lasts_an_hour_away_but_not_for_ever(leave):
    away, back = leave("away", 0, upload=1), leave("back", 0, upload=1)
    visits.sweep(1.1 * HOUR)
    assert away.state
    back.is_connected = True
    visits.sweep(visits.AWAY_HOURS * HOUR + 1)
    assert not away.state and back.state


def test_past_the_bound_results_go_first_then_visits_without_files_then_the_oldest(leave):
    first, browsing = leave("first", 0, upload=10, remembered=10), leave("browsing", 1, pins=5)
    assert first.state["workspace"].results.n_bytes
    second = leave("second", 2, upload=10)
    assert not first.state["workspace"].results.n_bytes and browsing.state
    third = leave("third", 3, upload=5)
    assert first.state and not browsing.state
    leave("fourth", 4, upload=10)
    assert not first.state and second.state and third.state


def test_one_that_can_never_fit_takes_nobody_with_it(leave):
    small, huge = leave("small", 0, upload=1), leave("huge", 1, upload=40)
    assert small.state and not huge.state


def test_streamlit_keeps_a_session_as_long():
    config = tomllib.loads((DASHBOARD / ".streamlit" / "config.toml").read_text())
    assert config["server"]["disconnectedSessionTTL"] == visits.AWAY_HOURS * HOUR
