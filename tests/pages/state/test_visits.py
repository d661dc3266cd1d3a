import gc
import weakref

import numpy as np
import pytest

import privnet_core as pn
from pages.state import streamlit_internals, visits
from pages.state.workspace import Upload, Workspace
from tests.helpers.app import chosen, held, labelled, open_page, run

MIB, HOUR = 2**20, 3600


def test_nothing_that_came_of_an_upload_outlives_forget():
    app = open_page("load")
    rows = "".join(f"secret{i},secret{(i * i + 1) % 30}\n" for i in range(30))
    run(app.file_uploader[0].set_value([("net.csv", f"from,to\n{rows}".encode(), "text/csv")]))
    network = weakref.ref(held(app).upload.data)
    for page in "overview", "layers", "communities", "release":
        run(app.switch_page(f"pages/{page}.py"))
    run(labelled(app.checkbox, "Publish this list of people anyway").check())
    run(labelled(app.button, "Draw the release").click())
    run(app.switch_page("pages/load.py"))
    run(labelled(app.button, "Forget these files").click())
    gc.collect()
    assert network() is None
    kept = [found for found in gc.get_objects() if isinstance(found, pn.Network)]
    assert not [found for found in kept if "secret0" in found.nodes]
    assert chosen(app, "source") == "simulated"


@pytest.fixture
def leave(monkeypatch):
    """`leave(at, mebibytes)` adds a visit with an upload of that size, which left at that time."""
    monkeypatch.setattr(visits, "_visits", set())
    monkeypatch.setattr(visits, "AWAY_BYTES", 30 * MIB)
    monkeypatch.setattr(visits, "workspace", Workspace)
    monkeypatch.setattr(visits, "session_purger", lambda: lambda: None)

    def leave(at, mebibytes):
        visits._visits.add(visit := visits.Visit())
        visit.left_at = at
        if mebibytes:
            visit.workspace.upload = Upload("yours", np.zeros(mebibytes * MIB, np.uint8))
        visit.workspace.results.get("result", 0, lambda _: np.zeros(30 * MIB, np.uint8))
        return visit

    return leave


def test_results_outlast_a_reload_and_files_an_hour_away_but_not_for_ever(leave):
    away, back = leave(1, 1), leave(1, 1)
    visits.drop_absent(20)
    assert away.workspace.results.peek("result", 0) is not None
    visits.drop_absent(1.1 * HOUR)
    assert away.workspace.upload and away.workspace.results.peek("result", 0) is None
    back.left_at = None
    visits.drop_absent(visits.AWAY_HOURS * HOUR + 2)
    assert not away.workspace.upload and back.workspace.upload


def test_past_the_bound_the_oldest_go_and_one_that_can_never_fit_takes_nobody_with_it(leave):
    first, second, third = leave(1, 13), leave(2, 13), leave(3, 14)
    huge, browsing = leave(4, 40), leave(5, 0)
    visits.drop_absent(HOUR)
    assert visits._visits == {second, third}
    assert not any(visit.workspace.upload for visit in (first, huge, browsing))


def test_a_streamlit_without_our_private_names_still_forgets_and_says_what_stays(monkeypatch):
    monkeypatch.setattr(streamlit_internals, "import_module", lambda _: object())
    app = open_page("load")
    run(app.file_uploader[0].set_value([("net.csv", b"from,to\na,b\nb,c\n", "text/csv")]))
    with pytest.warns(UserWarning, match="keeps its copy"):
        run(labelled(app.button, "Forget these files").click())
    assert not held(app).has_files
