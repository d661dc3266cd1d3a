"""A shared page's size and speed: `python -m benchmarks.dashboard.shared_page`."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.dashboard.browser import chromium
from benchmarks.dashboard.stopwatch import updates, wait_until_complete, watch
from privnet_tools import Scenario
from privnet_tools.screens import shared_html

_A_STEP_EACH_PAINT = """async () => {
    const slider = document.querySelector("input");
    for (let position = 0; position <= slider.max; position++) {
        slider.value = position;
        slider.dispatchEvent(new Event("input"));
        await new Promise(requestAnimationFrame);
    }
}"""


def main() -> None:
    start = time.process_time()
    html = shared_html(Scenario(seed=36), {"high": [step / 100 for step in range(51, 101)]})
    seconds = time.process_time() - start
    with TemporaryDirectory() as folder, chromium() as browser:
        size = (path := Path(folder) / "demo.html").write_bytes(html.encode())
        page, requests = browser.new_page(), []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        wait_until_complete(page)
        watch(page)
        page.evaluate(_A_STEP_EACH_PAINT)
        shown = updates(page)
    rate = (len(shown) - 1) / (shown[-1].seconds - shown[0].seconds)
    print("| 50 positions at the default size | measured | target |\n|---|---|---|")
    print(f"| size | {size / 1e6:.2f} MB | under 2 |")
    print(f"| processor time to write it | {seconds:.0f} s | |")
    print(f"| frames a second | {rate:.0f} | at least 20 |")
    print(f"| requests besides the file itself | {len(requests) - 1} | 0 |")


if __name__ == "__main__":
    main()
