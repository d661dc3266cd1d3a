"""Whether a table shows the trends that the paper states, beyond sampling noise."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtri

_FALSE_ALARMS = 0.05  # for each family of comparisons, by Bonferroni's correction


@dataclass(frozen=True)
class Trend:
    """Error moves one way as `along` grows, on each curve of equal `curves` among the `rows`."""

    claim: str
    along: str
    curves: Sequence[str]
    rises: bool = False
    rows: str = "n_nodes > 0"


@dataclass(frozen=True)
class Finding:
    n_curves: int
    n_agreeing: int  # curves whose two ends differ as claimed
    n_steps: int  # from one point to the next
    n_contrary: int  # steps that go the other way

    @property
    def verdict(self) -> str:
        if self.n_agreeing == self.n_curves and not self.n_contrary:
            return "holds"
        if self.n_agreeing:
            return "holds in part"
        return "does not hold" if self.n_contrary else "not visible"


TRENDS = {
    "example1": (
        Trend("Error falls as preferences open up", "high", ("n_nodes", "n_layers")),
        Trend("Error falls with more layers", "n_layers", ("n_nodes", "high")),
        Trend("Error falls with more people", "n_nodes", ("n_layers", "high")),
    ),
    "example2": (
        Trend("Error falls with more people", "n_nodes", ("n_layers",), rows="n_layers == 8"),
        Trend("Error falls with more layers", "n_layers", ("n_nodes",), rows="n_nodes == 200"),
    ),
    "example3": (
        Trend("Error falls with more people", "n_nodes", ("private_exponent",)),
        Trend("Error rises with more private people", "private_exponent", ("n_nodes",), rises=True),
    ),
}


def judge(trend: Trend, table: pd.DataFrame, method: str) -> Finding:
    rows = table[table["method"] == method].query(trend.rows).sort_values(trend.along)
    curves = [curve for _, curve in rows.groupby(list(trend.curves))]
    ends = np.concatenate([_changes(curve.iloc[[0]], curve.iloc[[-1]]) for curve in curves])
    steps = np.concatenate([_changes(curve.iloc[:-1], curve.iloc[1:]) for curve in curves])
    sign = 1 if trend.rises else -1
    return Finding(
        len(ends), int(_clear(sign * ends).sum()), len(steps), int(_clear(-sign * steps).sum())
    )


def worse_cells(table: pd.DataFrame, method: str, than: str) -> pd.DataFrame:
    """The rows of `method` that err more than the same cells of `than`, beyond sampling noise."""
    own, other = (table[table["method"] == name] for name in (method, than))
    return own[_clear(_changes(other, own))]


def _changes(before: pd.DataFrame, after: pd.DataFrame) -> np.ndarray:
    """Row by row, the rise in mean error in standard errors."""
    rise = after["mean_error"].to_numpy() - before["mean_error"].to_numpy()
    noise = np.hypot(after["std_error"].to_numpy(), before["std_error"].to_numpy())
    return rise / np.maximum(noise, 1e-12)


def _clear(scores: np.ndarray) -> np.ndarray:
    return scores > -ndtri(_FALSE_ALARMS / len(scores))
