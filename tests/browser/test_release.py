from pathlib import Path

import pandas as pd
from playwright.sync_api import expect

import privnet_core as pn
from benchmarks.browser import settle
from privnet_core.cli import main
from tests.helpers.driving import go_to


def upload(page, path, until):
    page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(path)
    expect(page.get_by_text(until)).to_be_visible()
    settle(page)


def download(page, label):
    with page.expect_download() as event:
        page.get_by_role("button", name=label).click()
    return Path(event.value.path()).read_bytes()


def test_from_upload_to_download_to_a_recipient_who_detects(visit, tmp_path):
    network = pn.simulate_network(120, 8, 2, degree_spread=0)
    pn.write_network(network, tmp_path / "original.csv")
    preferences = pd.Series([0.8, 0.95] * 60, index=network.nodes, name="preference")
    preferences.rename_axis("node").to_csv(tmp_path / "choices.csv")

    publisher = visit("load")
    upload(publisher, tmp_path / "original.csv", until="Forget these files")
    go_to(publisher, "Release")
    publisher.get_by_text("Each person's own, from a table").click()
    expect(publisher.get_by_text("Download a template")).to_be_visible()
    upload(publisher, tmp_path / "choices.csv", until="Draw the release")
    publisher.get_by_role("button", name="Draw the release").click()
    content = download(publisher, "Download the release")
    settle(publisher)
    go_to(publisher, "Load")
    go_to(publisher, "Release")
    assert download(publisher, "Download the release") == content

    (tmp_path / "release.zip").write_bytes(content)
    flipped = pn.read_release(tmp_path / "release.zip")
    assert flipped.preferences.tolist() == preferences.sort_index().tolist()

    recipient = visit("load")
    upload(recipient, tmp_path / "release.zip", until="Forget these files")
    go_to(recipient, "Communities")
    table = download(recipient, "Download the labels")
    assert main(["detect", str(tmp_path / "release.zip"), "-o", str(tmp_path / "found.csv")]) == 0
    assert table == (tmp_path / "found.csv").read_bytes()
    found = pd.read_csv(tmp_path / "found.csv").sort_values("node")
    assert pn.hamming_error(found["community"], network.groups) < 0.05
