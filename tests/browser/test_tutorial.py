"""docs/tutorial.md, step by step."""

import re
import shlex

import pandas as pd
from playwright.sync_api import expect

import privnet_core as pn
from benchmarks.dashboard.browser import metric, settle
from privnet_tools.cli import main
from privnet_tools.support.locations import ASSETS, DASHBOARD
from tests.helpers.driving import choose, download, press, upload

FILES = ASSETS / "tutorial"
TUTORIAL = (DASHBOARD / "docs" / "tutorial.md").read_text(encoding="utf-8")


def named(label):
    assert f"**{label}**" in re.sub(r"\s+", " ", TUTORIAL)
    return label


def share_misplaced(labels):
    both = pd.read_csv(labels).merge(
        pd.read_csv(FILES / "staff.csv"), left_on="node", right_on="name"
    )
    assert len(both) == 90 and both["community"].nunique() == 3
    return pn.hamming_error(both["community"], both["team"])


def test_from_a_survey_export_to_a_recipient_who_is_not_told_k(visit, tmp_path):
    publisher = visit("load")
    upload(publisher, [FILES / "survey.csv", FILES / "staff.csv"], until="Read 90 people")
    expect(publisher.get_by_test_id("stAlertContentWarning")).to_have_count(0)
    press(publisher, named("Release it"))
    expect(
        publisher.get_by_role("radio", name=named("A budget for everything between two people"))
    ).to_be_checked()
    expect(metric(publisher, "A 5% suspicion grows to at most")).to_have_text("52%")
    choose(publisher, named("How to publish"), "Merged: linked in any layer")
    expect(metric(publisher, "Pairs flipped")).to_have_text("4.7%")
    expect(publisher.get_by_role("heading", name=named("What will be published"))).to_be_visible()
    press(publisher, named("Draw the release"))
    release = download(publisher, named("Release (zip)"), tmp_path)

    recipient = visit("load?seed=0")  # the seed that `privnet detect` uses
    upload(recipient, release, until="Forget these files")
    press(recipient, named("Find its communities"))
    settle(recipient)
    labels = download(recipient, "Communities (CSV)", tmp_path)
    assert share_misplaced(labels) < 0.05
    assert main(["detect", str(release), "-o", str(tmp_path / "found.csv")]) == 0
    on_page, in_shell = pd.read_csv(labels), pd.read_csv(tmp_path / "found.csv")
    assert on_page[["node", "community"]].equals(in_shell[["node", "community"]])
    assert (on_page.confidence - in_shell.confidence).abs().max() < 0.01  # the page stops at 99%


def test_the_same_in_a_shell(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for command in re.findall(r"(?m)^privnet (.*)", TUTORIAL):
        assert (
            main([str(FILES) if "assets" in word else word for word in shlex.split(command)]) == 0
        )
    (scoring,) = re.findall(r"```python\n(.*?)```", TUTORIAL, re.DOTALL)
    exec(scoring.replace("assets/tutorial", FILES.as_posix()), names := {})
    assert names["error"] == share_misplaced("communities.csv") < 0.05
