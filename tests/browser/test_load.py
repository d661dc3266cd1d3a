import re

from playwright.sync_api import expect

from benchmarks.dashboard.browser import metric, settle
from privnet_tools.support.locations import ASSETS
from tests.helpers.driving import go_to, press, slider, text_file


def drop(page, files):
    page.locator("input[type=file]").first.set_input_files(files)
    expect(page.get_by_role("button", name="Forget these files")).to_be_visible()
    settle(page)


def test_names_stay_text_and_a_real_file_goes_from_load_to_a_live_error(visit):
    page = visit("load")
    table = "id,group\na,![a](b)\nb,<b>x</b>\nc,[c](d)\n"
    edges = "from,to\na,b\nb,c\n"
    drop(page, [text_file("net.csv", edges), text_file("**n**.csv", table)])
    expect(page.get_by_test_id("stMain")).to_contain_text('"![a](b)", "<b>x</b>", "[c](d)"')
    expect(page.get_by_test_id("stExpander").filter(has_text="**n**.csv")).to_be_visible()
    drop(page, text_file("net.csv", edges + "a,NA\nb,who knows\n"))
    expect(page.get_by_text("net.csv replaced the earlier file")).to_be_visible()
    expect(metric(page, "Layers")).to_have_text("1")
    page.get_by_role("combobox", name="Codes for missing").fill("NA, who knows")
    page.keyboard.press("Enter")
    settle(page)
    expect(metric(page, "People")).to_have_text("3")
    press(page, "Forget these files")
    expect(page.get_by_role("heading", name="What it reads")).to_be_visible()

    drop(page, sorted((ASSETS / "aucs").glob("*.csv")))
    expect(metric(page, "People")).to_have_text("61")
    press(page, "See what privacy costs")
    error = metric(page, "Hamming error")
    expect(error).to_have_text(re.compile(r"\d%"))
    settle(page)
    unflipped = re.search(r"No privacy (\S+%)", page.locator(".pn-scale").text_content())[1]
    assert error.inner_text() != unflipped
    for label in ("Highest preference", "Lowest preference"):
        slider(page, label).press("End")
        settle(page)
    expect(error).to_have_text(unflipped)
    assert "source=upload" in page.url and "aucs" not in page.url
    go_to(page, "Load")
    expect(metric(page, "People")).to_have_text("61")
