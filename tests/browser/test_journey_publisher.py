import pandas as pd
from playwright.sync_api import expect

import privnet_core as pn
from benchmarks.dashboard.browser import metric, settle
from privnet_tools.cli import main
from tests.helpers.driving import download, go_to, upload


def test_from_a_spreadsheet_to_a_release_to_a_recipient_who_detects(visit, tmp_path):
    network = pn.simulate_network(80, 8, 2, degree_spread=0)
    with pd.ExcelWriter(tmp_path / "office.xlsx") as workbook:
        for layer in range(network.n_layers):
            ties = pd.DataFrame(network.edges(layer), columns=["From", "To"])
            ties.to_excel(workbook, sheet_name=f"Month {layer + 1}", index=False)
        people = pd.DataFrame({"Id": network.nodes, "Group": network.groups})
        people.to_excel(workbook, sheet_name="People", index=False)
    preferences = pd.Series([0.8, 0.95] * 40, index=network.nodes, name="preference")
    preferences.rename_axis("node").to_csv(tmp_path / "choices.csv")

    publisher = visit("load")
    upload(publisher, tmp_path / "office.xlsx", until="Forget these files")
    for label, count in ("People", "80"), ("Layers", "8"), ("Known groups", "2"):
        expect(metric(publisher, label)).to_have_text(count)
    publisher.get_by_role("button", name="See what privacy costs").click()
    expect(metric(publisher, "Hamming error")).to_have_text("0.0%")
    go_to(publisher, "Release")
    publisher.get_by_text("Each person's own, from a table").click()
    expect(publisher.get_by_text("Download a template")).to_be_visible()
    upload(publisher, tmp_path / "choices.csv", until="Draw the release")
    publisher.get_by_role("button", name="Draw the release").click()
    content = download(publisher, "Download the release", tmp_path).read_bytes()
    settle(publisher)
    go_to(publisher, "Load")
    go_to(publisher, "Release")
    assert download(publisher, "Download the release", tmp_path).read_bytes() == content

    (tmp_path / "release.zip").write_bytes(content)
    flipped = pn.read_release(tmp_path / "release.zip")
    assert flipped.preferences.tolist() == preferences.sort_index().tolist()

    recipient = visit("load")
    upload(recipient, tmp_path / "release.zip", until="Forget these files")
    go_to(recipient, "Communities")
    table = download(recipient, "Download the labels", tmp_path).read_bytes()
    assert main(["detect", str(tmp_path / "release.zip"), "-o", str(tmp_path / "found.csv")]) == 0
    assert table == (tmp_path / "found.csv").read_bytes()
    found = pd.read_csv(tmp_path / "found.csv").sort_values("node")
    assert pn.hamming_error(found["community"], network.groups) < 0.05
