"""Every page, view and dialog opens under every source and every distribution.

By default each distribution is tried with one source, and each source with at least one
distribution. PRIVNET_EVERY_PAIR=1 tries all their pairs and lets the pages' studies start.
"""

import os
from dataclasses import replace
from itertools import cycle, product

import numpy as np
import pytest

import privnet_core as pn
from pages.state.jobs import Job
from privnet_tools import DISTRIBUTIONS
from privnet_tools.support import DASHBOARD
from tests.helpers.app import open_page, run

EVERY_PAIR = bool(os.environ.get("PRIVNET_EVERY_PAIR"))
PAGES = sorted(path.stem for path in (DASHBOARD / "pages").glob("[!_]*.py"))
DIALOGS = {"overview": ["Share"]}

PLAIN = pn.simulate_network(24, 2, 2)
CHOSEN = np.linspace(0.5, 0.95, 24)
SOURCES = {
    "own preferences": {"upload": replace(PLAIN, preferences=CHOSEN)},
    "simulated": {"n_nodes": 24, "n_layers": 2, "n_communities": 2},
    "karate": {"source": "karate"},
    "no groups": {"upload": replace(PLAIN, groups=None)},
    "aucs": {"source": "aucs"},
}
# Only the first source has preferences from a file, and only the first few have groups.
KINDS = sorted(DISTRIBUTIONS, key=lambda kind: (kind != "file", kind != "group"))
PAIRS = product(SOURCES, KINDS) if EVERY_PAIR else zip(cycle(SOURCES), KINDS)
LINKS = {f"{source}, {kind}": SOURCES[source] | {"distribution": kind} for source, kind in PAIRS}
LINKS["a release"] = {"upload": pn.flip(PLAIN, CHOSEN, seed=0)}


def test_the_dialogs_here_are_all_that_there_are():
    views = (DASHBOARD / "pages" / "views").rglob("*.py")
    calls = [path.parent.name for path in views if "dialog_button(" in path.read_text("utf-8")]
    assert sorted(calls) == sorted(DIALOGS)


@pytest.mark.parametrize("link", LINKS.values(), ids=LINKS)
def test_everything_opens(link, monkeypatch):
    if not EVERY_PAIR:
        monkeypatch.setattr(Job, "resume", lambda _: None)
    app = open_page("overview", **link, histogram="1,2,5")
    for page in PAGES:
        check(app.switch_page(f"pages/{page}.py"), page)
        for view in views(app).options[1:] if views(app) else ():
            check(views(app).set_value(view), f"{page}: {view}")
        for button in [one for one in app.button if one.label in DIALOGS.get(page, ())]:
            check(button.click(), f"{page}: {button.label}")
            assert app.get("dialog")


def views(app):
    return next((row for row in app.segmented_control if row.label == "View"), None)


def check(app_or_widget, place):
    app = run(app_or_widget)
    assert app.title, place
    # Where someone is fully private, Counts rightly says that there is no estimate for everyone.
    assert place == "layers: Counts" or not [error.value for error in app.error], place
