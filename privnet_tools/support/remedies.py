"""One message for Python, the shell and the pages.

A message names its remedy as Python spells it, in backticks: "Set one (`time=`)." Whoever shows
the message elsewhere first swaps each such name for their own word. A name that they have no word
for is left out, so put such a name in brackets.
"""

import re
from collections.abc import Mapping

# Every remedy that a message may name, with the shell's word for it.
FLAGS = {
    # Reading
    "kind=": "--kind",
    "separator=": "--separator",
    "header=": "--header, --no-header",
    "sizes=": "--sizes, --no-sizes",
    "comments=": "--comments, --no-comments",
    "skip=": "--skip",
    "skip_lines=": "--skip-lines, --no-skip-lines",
    "fill_down=": "--fill-down, --no-fill-down",
    "ignore=": "--ignore",
    "answers=": "--tie, --no-tie",
    "layer_columns=": "--layer-columns, --no-layer-columns",
    "layer_of=": "--layer-of",
    "person_of=": "--person-of",
    "roster=": "--roster",
    "clock=": "--clock",
    "split_layers=": "--split-layers, --no-split-layers",
    "node=False": "--no-node",
    "source=": "--source",
    "target=": "--target",
    "source=[...]": "--source-columns",
    "target=[...]": "--target-columns",
    "layer=": "--layer, --no-layer",
    "layer=False": "--no-layer",
    "weight=": "--weight, --no-weight",
    "threshold=": "--threshold",
    "nominations=": "--nominations",
    "within=": "--within, --no-within",
    "time=": "--time",
    "period=": "--period",
    "split=": "--split, --no-split",
    "missing=": "--missing, --no-missing",
    "node=": "--node",
    "node_table=": "--node-table",
    "encoding=": "--encoding",
    "layers=": "--layers",
    # What-ifs and counts
    "n_sought=": "-k",
    "min_preference=": "",
    # Publishing
    "pair_epsilon=": "--pair-epsilon",
    "default=": "--default",
    "merge_layers()": "--merge-layers",
    "force=True": "--force",
    "layer_names={old: new}": "--rename-layer",
    'layer_names="numbers"': "--number-layers",
    "FlippedNetwork(network, preferences)": "privnet detect --preferences",
    "read_release()": "`privnet detect`",
}
_NAME = "`(" + "|".join(map(re.escape, FLAGS)) + ")`"


def for_shell(message: object) -> str:
    """The message with a flag in place of each Python name."""

    def flags(names: re.Match[str]) -> str:
        return " ".join(f"--accept {name}" for name in re.findall(r"[a-z-]+", names[1]))

    return reworded(re.sub(r"`accept=\[(.*?)\]`", flags, str(message)), FLAGS)


def reworded(message: object, words: Mapping[str, str]) -> str:
    """The message with these words in place of the Python names."""

    def bracket(match: re.Match[str]) -> str:
        found = dict.fromkeys(map(words.get, re.findall(_NAME, match[0])))
        return f" ({listed})" if (listed := ", ".join(filter(None, found))) else ""

    text = re.sub(rf" \({_NAME}(, {_NAME})*\)", bracket, str(message))
    return re.sub(_NAME, lambda match: words.get(match[1], ""), text)
