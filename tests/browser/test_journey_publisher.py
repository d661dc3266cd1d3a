import pandas as pd
from playwright.sync_api import expect

import privnet_core as pn
from privnet_tools.cli import main
from tests.helpers.driving import download, go_to, press, upload


def test_from_a_spreadsheet_to_a_release_that_lasts_and_to_its_recipient(visit, tmp_path):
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
    expect(publisher.get_by_text("Read 80 people")).to_contain_text("in 8 layers")
    press(publisher, "Release it")
    publisher.get_by_text("People's own choices, from a table").click()
    expect(publisher.get_by_text("Template (CSV)")).to_be_visible()
    upload(publisher, tmp_path / "choices.csv", until="Using choices.csv")
    publisher.get_by_text("Replace names with pseudonyms").click()
    expect(publisher.get_by_text("80 pseudonyms")).to_be_visible()
    press(publisher, "Draw the release")
    release = download(publisher, "Release (zip)", tmp_path)
    content = release.read_bytes()
    key = pd.read_csv(download(publisher, "Key (CSV)", tmp_path), dtype=str, index_col=0).node

    flipped = pn.read_release(release)
    assert flipped.preferences.tolist() == preferences[key[list(flipped.network.nodes)]].tolist()
    assert main(["detect", str(release), "-o", str(tmp_path / "found.csv")]) == 0
    found = pd.read_csv(tmp_path / "found.csv", index_col="node").rename(key)
    assert pn.hamming_error(found["community"], network) < 0.05

    publisher.reload()
    expect(publisher.get_by_text("Using choices.csv")).to_be_visible()
    assert download(publisher, "Release (zip)", tmp_path).read_bytes() == content
    expect(publisher.get_by_text("You have drawn 1 release")).to_be_attached()

    # To the tab, a restarted server is one that does not know its token.
    publisher.evaluate("sessionStorage.privnet = sessionStorage.privnet.replace('token', 'spent')")
    publisher.reload()
    notice = publisher.get_by_role("alert").filter(has_text="The server no longer has")
    expect(notice).to_contain_text("your uploaded files, the release you drew and the running")
    expect(notice).to_contain_text("A draw that you already downloaded still counts")
    expect(publisher.get_by_role("button", name="Release (zip)")).to_have_count(0)

    recipient = publisher  # the tab has nothing left, as a recipient's has
    go_to(recipient, "Load")
    upload(recipient, release, until="Forget these files")
    go_to(recipient, "Communities")
    labels = download(recipient, "Communities (CSV)", tmp_path)
    assert labels.read_bytes() == (tmp_path / "found.csv").read_bytes()
