"""One message for Python, the shell and the pages.

A message names its remedy as Python spells it, in backticks: "Set one (`time=`)." Whoever shows
the message in the shell or on a page first swaps each such name for the flag or the control.
"""

import re
from collections.abc import Callable
from typing import NamedTuple


class Remedy(NamedTuple):
    flag: str
    control: str = ""  # a label in quotation marks, or a place. Empty if no page has one.


REMEDIES = {
    # Reading
    "kind=": Remedy("--kind", '"Read as"'),
    "header=True": Remedy("--header", '"The first row names the columns"'),
    "header=False": Remedy("--no-header", '"The first row names the columns"'),
    "sizes=False": Remedy("--no-sizes", '"It gives the sizes"'),
    "comments=True": Remedy("--comments", '"Lines with # or %"'),
    "comments=False": Remedy("--no-comments", '"Lines with # or %"'),
    "source=": Remedy("--source", '"Source"'),
    "target=": Remedy("--target", '"Target"'),
    "source=[...]": Remedy("--source-columns", '"Columns that together name the source"'),
    "target=[...]": Remedy("--target-columns", '"Columns that together name the target"'),
    "layer=": Remedy("--layer", '"Layer"'),
    "layer=False": Remedy("--no-layer", '"Layer"'),
    "weight=": Remedy("--weight", '"Weight"'),
    "threshold=": Remedy("--threshold", '"Least weight that is an edge"'),
    "nominations=": Remedy("--nominations", '"Columns whose cells name people"'),
    "within=": Remedy("--within", '"Ids start again in each"'),
    "time=": Remedy("--time", '"Time"'),
    "period=": Remedy("--period", '"Cut by time"'),
    "split=": Remedy("--split", '"Separator within cells"'),
    "split=False": Remedy("--no-split", '"Separator within cells"'),
    "missing=": Remedy("--missing", '"Codes for missing"'),
    "missing=False": Remedy("--no-missing", '"Codes for missing"'),
    "node=": Remedy("--node", '"Names that the edges use"'),
    "node_table=": Remedy("--node-table"),
    "encoding=": Remedy("--encoding", '"Text encoding"'),
    "layers=": Remedy("--layers", '"Keep a part"'),
    # What-ifs and counts
    "n_sought=": Remedy("-k", '"Communities to look for"'),
    "min_preference=": Remedy(""),
    # Publishing
    "allow_exact=True": Remedy("--allow-exact", '"Publish those pairs exactly"'),
    "default=": Remedy("--default", '"Preference for anyone without one"'),
    "force=True": Remedy("--force"),
    "layer_names={old: new}": Remedy("--rename-layer"),
    'layer_names="numbers"': Remedy("--number-layers"),
    "keep_layer_names=True": Remedy("--keep-layer-names"),
    "FlippedNetwork(network, preferences)": Remedy(
        "privnet detect --preferences", '"These edges are already flipped"'
    ),
    "read_release()": Remedy("`privnet detect`", "the Load page"),
}
_NAME = "`(" + "|".join(map(re.escape, REMEDIES)) + ")`"


def for_shell(message: object) -> str:
    """The message with a flag in place of each Python name."""
    return _reworded(message, lambda remedy: remedy.flag)


def for_page(message: object) -> str:
    """The message with a control in place of each Python name.

    A name that no page has a control for is left out, so put such a name in brackets.
    """
    return _reworded(message, lambda remedy: remedy.control)


def _reworded(message: object, wording: Callable[[Remedy], str]) -> str:
    def bracket(match: re.Match[str]) -> str:
        words = dict.fromkeys(wording(REMEDIES[name]) for name in re.findall(_NAME, match[0]))
        return f" ({listed})" if (listed := ", ".join(filter(None, words))) else ""

    text = re.sub(rf" \({_NAME}(, {_NAME})*\)", bracket, str(message))
    return re.sub(_NAME, lambda match: wording(REMEDIES[match[1]]), text)
