"""A researcher sets a scenario, reads a curve, asks the planner and takes the results away."""

import pandas as pd
from playwright.sync_api import expect

from benchmarks.dashboard.browser import metric, settle
from tests.helpers.driving import choose, download, go_to, nudge, slider


def test_from_a_scenario_to_a_curve_an_answer_and_a_table(visit, tmp_path):
    page = visit("?n_nodes=80&n_layers=3&n_communities=2")
    page.get_by_text("Size and shape").click()
    nudge(page, "Layers (L)", 1)
    choose(page, "How people choose", "Two camps (polarised)")
    go_to(page, "Trade-offs")

    curve = pd.read_csv(download(page, "Unrounded (CSV)", tmp_path))
    assert set(zip(curve.n_nodes, curve.n_layers, strict=True)) == {(80, 4)}
    ends = curve.pivot(index="private_share", columns="method", values="mean_error")
    assert (ends.loc[0] + 0.2 < ends.loc[1]).all()
    expect(page.locator(".xtitle")).to_have_text("Share who are private")
    expect(page.locator(".scatterlayer .js-fill")).to_have_count(2)  # a band for each method

    page.get_by_role("radio", name="Planner").click()
    target = page.get_by_role("spinbutton", name="For an error of at most")
    target.fill("15")
    target.press("Enter")
    settle(page)
    page.get_by_role("button", name="Find the answer").click()
    answers = pd.read_csv(download(page, "Unrounded (CSV)", tmp_path)).set_index("method")
    answer = answers.loc["likelihood"]
    assert answer.outcome == "holds"
    assert answer.fresh_error <= 0.15
    expect(metric(page, "Likelihood")).to_have_text(f"Preference {answer.value:.2f}")

    page.get_by_role("button", name="Apply").filter(visible=True).last.click()
    expect(slider(page, "Shared preference (f)")).to_have_value(f"{answer.value:g}")
    settle(page)

    # The report draws its chart with nothing but its own file.
    report = download(page, "Report (HTML)", tmp_path).as_uri()
    requested = []
    page.goto("about:blank")
    page.on("request", lambda request: requested.append(request.url))
    page.goto(report)
    expect(page.locator(".scatterlayer .js-fill")).to_have_count(2)
    expect(page.get_by_text(f"Likelihood: Preference {answer.value:.2f}")).to_be_visible()
    assert requested == [report]
