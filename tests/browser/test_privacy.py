"""What came of an upload is its visitor's alone, lasts through a reload, and ends at Forget."""

from playwright.sync_api import expect

from benchmarks.dashboard.browser import settle
from tests.helpers.driving import press, upload


def large_file(path, marker):
    """Over 1 MiB when saved. The marker lies between the parts that Streamlit's hash samples."""
    names = [f"{i:03}{marker if i == 60 else '-'}{'x' * 90}" for i in range(120)]
    rows = [f"{a},{b}" for i, a in enumerate(names) for b in names[:i] if names[60] not in (a, b)]
    rows.append(f"{names[20]},{names[60]}")
    path.write_text("\n".join(["source,target", *sorted(rows)]))
    return path


def saved(page, label):
    """The token by which the file was asked for, and its content."""
    with page.expect_download() as started, page.expect_request("**/download") as asked:
        page.get_by_role("button", name=label, exact=True).click()
    return asked.value.headers["token"], started.value.path().read_bytes()


def test_two_visitors_get_their_own_files_until_they_forget_them(visit, server, tmp_path):
    ann, bob = visit("load"), visit("load")
    for page, marker in (ann, "A"), (bob, "B"):
        upload(page, large_file(tmp_path / "net.csv", marker), until="Forget these files")
    (anns_token, anns), (_, bobs) = (saved(page, "Network (.csv)") for page in (ann, bob))
    assert len(anns) == len(bobs) > 2**20
    assert b"060A" in anns and anns.replace(b"060A", b"060B") == bobs

    press(ann, "Forget these files")
    # Freeing the memory can keep the server from saying that it is running.
    expect(ann.get_by_role("heading", name="What it reads")).to_be_visible()
    settle(ann)
    assert ann.request.post(f"{server.url}/download", headers={"token": anns_token}).status == 404
    assert ann.evaluate("sessionStorage.privnet") is None

    bob.reload()
    expect(bob.get_by_role("button", name="Forget these files")).to_be_visible()
    assert saved(bob, "Network (.csv)")[1] == bobs
