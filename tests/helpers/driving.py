"""Steps a person takes in the browser."""

from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

from benchmarks.dashboard.browser import settle

SECTIONS = {
    "Explore": ("Overview", "Layers", "Method", "Communities"),
    "Decide": ("Trade-offs", "Risk"),
    "Your data": ("Load", "Release"),
    "Learn": ("Lesson", "Experiments"),
}


def query_of(url):
    return dict(parse_qsl(urlsplit(url).query))


def pick_page(page, title):
    (section,) = (section for section, titles in SECTIONS.items() if title in titles)
    page.get_by_test_id("stTopNavSection").filter(has_text=section, visible=True).first.click()
    page.get_by_test_id("stTopNavPopover").get_by_role("menuitem", name=title).click()


def go_to(page, title):
    """Change page through the menu, which keeps the session."""
    pick_page(page, title)
    expect(page.get_by_role("heading", name=title, exact=True, level=1)).to_be_visible()
    settle(page)


def press(page, label):
    """Press a button between runs. During one, an element that has moved shows in both places."""
    settle(page)
    page.get_by_role("button", name=label).click()
    settle(page)


def choose(page, label, option):
    """Pick from a select box."""
    settle(page)  # a page that is still growing can scroll, which closes an open list
    open_list(page.get_by_role("combobox", name=label))
    page.get_by_role("option", name=option, exact=True).click()
    settle(page)


def open_list(box):
    """Scroll first and click after: a scroll is reported a frame late, and closes an open list."""
    box.evaluate(
        """async (box) => {
            box.scrollIntoView({ block: "center", behavior: "instant" });
            for (let still = 0, top; still < 3; ) {
                await new Promise(requestAnimationFrame);
                const now = box.getBoundingClientRect().top;
                [still, top] = [now === top ? still + 1 : 0, now];
            }
        }"""
    )
    box.click()


def box_of(page, name):
    """The widget that shows this control."""
    return page.locator(f'.st-key-{name}, [class*="st-key-{name}--"]')


def slider(page, label):
    return page.get_by_role("slider", name=label)


def nudge(page, label, steps):
    """Move a slider by some steps, with the arrow keys."""
    handle = slider(page, label)
    for _ in range(abs(steps)):
        handle.press("ArrowRight" if steps > 0 else "ArrowLeft")
    settle(page)


def text_file(name, text):
    return {"name": name, "mimeType": "text/plain", "buffer": text.encode()}


def upload(page, path, until):
    page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(path)
    expect(page.get_by_text(until)).to_be_visible()
    settle(page)


def download(page, label, folder):
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path
