"""The frontier's figure as plain SVG. Plotly draws only by script, and the brief must need none."""

from collections.abc import Iterable

import numpy as np
import plotly.graph_objects as go

from privnet_tools.figures import palette

_WIDTH, _HEIGHT = 380, 200
_LEFT, _RIGHT, _TOP, _BOTTOM = 44, 372, 20, 168  # the edges of the plot


def static_svg(chart: go.Figure) -> str:
    """The curves, axes and marks of a figure with a logarithmic x axis. Its text must be HTML."""
    across, up = chart.layout.xaxis, chart.layout.yaxis

    def place(log_x: float, share: float) -> tuple[float, float]:
        x = np.interp(log_x, across.range, (_LEFT, _RIGHT))
        return round(x, 1), round(np.interp(share, up.range, (_BOTTOM, _TOP)), 1)

    parts = [
        _text((_LEFT + _RIGHT) / 2, _HEIGHT - 4, across.title.text),
        f'<g transform="rotate(-90)">{_text(-(_TOP + _BOTTOM) / 2, 10, up.title.text)}</g>',
    ]
    for tick in across.tickvals:
        parts.append(_text(place(np.log10(tick), 0)[0], _BOTTOM + 13, f"{tick:g}"))
    for share in np.arange(0, up.range[1], 0.2 if up.range[1] > 0.4 else 0.05):
        y = place(0, share)[1]
        parts += [
            _line([(_LEFT, y), (_RIGHT, y)], "#DDD"),
            _text(_LEFT - 14, y + 3, f"{share:.0%}"),
        ]
    key = 8.0
    for curve in chart.data:
        for points in map(place, np.log10(curve.x), curve.y), [(key, 7), (key + 20, 7)]:
            parts.append(_line(points, curve.line.color, curve.line.dash))
        parts.append(_text(key + 24, 10, curve.name, "start"))
        key += 34 + 4.6 * len(curve.name)
    for mark in chart.layout.annotations:
        x, y = place(mark.x, mark.y)
        parts.append(f'<circle cx="{x}" cy="{y}" r="4"/>')
        parts.append(_text(min(max(x, 80), _RIGHT - 30), place(0, mark.ay)[1] + 3, mark.text))
    return (
        f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" font-size="10" '
        f'aria-label="{up.title.text} against the budget">{"".join(parts)}</svg>'
    )


def _line(points: Iterable[tuple[float, float]], colour: str, dash: str = "solid") -> str:
    return (
        f'<polyline points="{" ".join(f"{x},{y}" for x, y in points)}" fill="none" '
        f'stroke="{colour}" stroke-width="1.5" stroke-dasharray="{palette.DASHES[dash]}"/>'
    )


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{text}</text>'
