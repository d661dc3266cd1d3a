from playwright.sync_api import expect

from benchmarks.dashboard.browser import settle
from tests.helpers.driving import go_to, press, text_file


def drop(page, files):
    page.locator("input[type=file]").first.set_input_files(files)
    expect(page.get_by_role("button", name="Forget these files")).to_be_visible()
    settle(page)


def test_names_stay_text_and_a_reading_is_corrected_in_place(visit):
    page = visit("load")
    main = page.get_by_test_id("stMain")
    table = "id,group\na,![a](b)\nb,<b>x</b>\nc,[c](d)\n"
    drop(page, [text_file("net.csv", "from,to\na,b\nb,c\n"), text_file("**n**.csv", table)])
    expect(main).to_contain_text('"![a](b)", "<b>x</b>", "[c](d)"')
    expect(page.locator(".pn-cells div", has_text="<b>x</b>")).to_be_visible()
    expect(page.get_by_role("button", name="**n**.csv").first).to_be_visible()

    drop(page, text_file("net.csv", "from,to,where\na,b,p\nb,c,q\na,who knows,p\n"))
    press(page, "Replace only net.csv")
    page.get_by_role("combobox", name="Role of where").click()
    page.get_by_role("option", name="layer", exact=True).click()
    expect(main).to_contain_text("Read 4 people and 3 ties in 2 layers")
    page.get_by_text("Codes, times and more").first.click()
    page.get_by_role("combobox", name="Codes for missing").first.fill("NA, who knows")
    page.keyboard.press("Enter")
    expect(main).to_contain_text("Read 3 people and 2 ties in 2 layers")

    press(page, "See what privacy costs")
    assert "source=upload" in page.url and "net" not in page.url
    go_to(page, "Load")
    page.reload()
    expect(main).to_contain_text("Read 3 people and 2 ties in 2 layers")
    press(page, "Forget these files")
    expect(page.get_by_role("heading", name="What it reads")).to_be_visible()
