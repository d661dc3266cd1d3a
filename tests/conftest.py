import threading
from dataclasses import replace
from importlib.util import find_spec

import pytest
from threadpoolctl import threadpool_limits

import privnet_core.metrics  # noqa: F401  (loads numpy's and scipy's BLAS before they are limited)

# The matrices here are small, and extra threads only slow them down.
threadpool_limits(1)

collect_ignore = [] if find_spec("playwright") else ["browser"]


def pytest_report_header():
    if collect_ignore:
        return "browser tests are left out: install the dev extra and Chromium to run them"


@pytest.fixture(autouse=True)
def no_study_outlives_its_test():
    """A closed tab stops a page's studies. AppTest has no tab, so they would run on for nothing."""
    yield
    for thread in threading.enumerate():
        owner = getattr(getattr(thread, "_target", None), "__self__", None)
        if type(owner).__name__ == "Job":
            owner.stop(wait=0)


@pytest.fixture
def few_budgets(monkeypatch):
    """A frontier measures three budgets in place of nine, which makes it a third of the work."""
    from privnet_tools.studies import search

    few = replace(search.QUESTIONS["pair_epsilon"], curve=(1.0, 3.0, 20.0))
    monkeypatch.setitem(search.QUESTIONS, "pair_epsilon", few)
    monkeypatch.setattr(search, "_SCREENING_BUDGETS", few.curve)
