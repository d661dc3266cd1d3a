"""The frontier as plain SVG for the brief, which must print and open without any script."""

import math

import pandas as pd

from privnet_tools.figures import palette
from privnet_tools.figures.frontier_chart import error_axis_end, short_way_name, way_look
from privnet_tools.studies import BUDGETS, margin

_WIDTH, _HEIGHT = 700, 205
_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 560, 8, 168  # the edges of the plot; the legend is to its right
_HALO = 'stroke="#FFF" stroke-width="4" paint-order="stroke"'  # keeps text legible over curves
_INK = palette.THEMES["light"]["text"]


def brief_chart(table: pd.DataFrame, budget: float, error: float) -> str:
    """An <svg> of the frontier with the proposal marked, at the edge if its budget is beyond it."""
    top = min(max(error_axis_end(table), math.ceil(10 * error) / 10), 1)
    low, high = BUDGETS[0] / 1.15, BUDGETS[-1] * 1.15

    def x(value: float) -> float:
        share = math.log(min(max(value, low), high) / low) / math.log(high / low)
        return round(_LEFT + share * (_RIGHT - _LEFT), 1)

    def y(share: float) -> float:
        return round(_BOTTOM - min(max(share / top, 0), 1) * (_BOTTOM - _TOP), 1)

    parts = [_text(x(value), _BOTTOM + 16, f"{value:g}") for value in BUDGETS]
    for tenth in range(0, round(10 * top) + 1, 2 if top > 0.4 else 1):
        parts.append(_line([(_LEFT, y(tenth / 10)), (_RIGHT, y(tenth / 10))], "#DDD", 0.7))
        parts.append(_text(_LEFT - 5, y(tenth / 10) + 4, f"{10 * tenth}%", "end"))
    across = "Given away: the pair budget ε (more private to the left)"
    parts.append(_text((_LEFT + _RIGHT) / 2, _HEIGHT - 4, across))
    up = _text(-(_TOP + _BOTTOM) / 2, 11, "People misplaced †")
    parts.append(f'<g transform="rotate(-90)">{up}</g>')

    guess = y(table.guess_error.mean())
    parts.append(_line([(_LEFT, guess), (_RIGHT, guess)], palette.GREY, 1, "dot"))
    best = [(x(row.pair_epsilon), y(row.mean_error)) for row in table[table.is_best].itertuples()]
    parts.append(_line(best, "#DADCE0", 9))
    parts.append(_line([(_RIGHT + 16, 16), (_RIGHT + 44, 16)], "#DADCE0", 9))
    parts.append(_text(_RIGHT + 50, 20, "Best", "start"))
    for position, (way, rows) in enumerate(table.groupby("merge_at_least")):
        look, width = way_look(position), 1.8 if rows.is_best.any() else 0.8
        points = [(x(row.pair_epsilon), y(row.mean_error)) for row in rows.itertuples()]
        key = 35.0 + 19 * position
        for stroke in points, [(_RIGHT + 14.0, key), (_RIGHT + 46.0, key)]:
            parts.append(_line(stroke, look.colour, width, look.dash))
        parts += [_symbol(*point, look) for point in (*points, (_RIGHT + 30, key))]
        parts.append(_text(_RIGHT + 50, key + 4, short_way_name(way), "start"))
        for row in rows[rows.is_best].itertuples():
            half = float(margin(row.std_error, row.replications))
            ends = [(x(row.pair_epsilon), y(row.mean_error + side * half)) for side in (-1, 1)]
            parts.append(_line(ends, look.colour, 1))

    parts.append(f"<g {_HALO}>{_text(_RIGHT, guess - 5, 'guessing', 'end')}</g>")
    parts.append(_proposal(x(budget), y(error), is_beyond=not low <= budget <= high))
    return (
        f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" font-size="11.5" fill="{_INK}" '
        f'aria-label="People misplaced against the pair budget, with the proposal marked">'
        f"{''.join(parts)}</svg>"
    )


def _proposal(x: float, y: float, *, is_beyond: bool) -> str:
    label = "This proposal" + " (off the scale)" * is_beyond
    side, anchor = (-1, "end") if x > (_LEFT + _RIGHT) / 2 else (1, "start")
    name = _text(x + 11 * side, y - 9 if y > _TOP + 22 else y + 20, label, anchor)
    return (
        f'<circle cx="{x}" cy="{y}" r="7" fill="none" stroke="#000" stroke-width="2.5"/>'
        f'<g font-weight="bold" {_HALO}>{name}</g>'
    )


def _line(points: list[tuple[float, float]], colour: str, width: float, dash: str = "solid") -> str:
    return (
        f'<polyline points="{" ".join(f"{x},{y}" for x, y in points)}" fill="none" '
        f'stroke="{colour}" stroke-width="{width}" stroke-dasharray="{palette.DASHES[dash]}"/>'
    )


def _symbol(x: float, y: float, look: palette.Look) -> str:
    outline = palette.for_browser()["outlines"][look.symbol]
    corners = " ".join(f"{x + 2.6 * dx:.1f},{y + 2.6 * dy:.1f}" for dx, dy in outline)
    return f'<polygon points="{corners}" fill="{look.colour}"/>'


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{text}</text>'
