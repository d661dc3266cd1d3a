"""The pages' words for the remedies that the library's messages name (support/remedies.py)."""

from privnet_tools.support import reworded

# Each is a control's label in quotation marks, or a place.
LABELS = {
    # Reading
    "kind=": '"Read as"',
    "separator=": '"Separator"',
    "skip=": '"Rows to skip"',
    "fill_down=": '"Fill down"',
    "header=": '"First row names the columns"',
    "sizes=": '"First row gives the sizes"',
    "comments=": '"Lines with # or %"',
    "skip_lines=": '"Lines to leave out"',
    "answers=": '"Which answers are ties?"',
    "period=": '"Cut by time"',
    "clock=": '"Times are written as"',
    "split=": '"Between names in a cell"',
    "missing=": '"Codes for missing"',
    "threshold=": '"Least weight that is a tie"',
    "encoding=": '"Text encoding"',
    "layers=": '"Keep a part" on Load',
    **dict.fromkeys(
        (
            *("source=", "target=", "source=[...]", "target=[...]", "layer=", "layer=False"),
            *("layer_columns=", "weight=", "nominations=", "roster=", "within=", "time="),
            *("node=", "ignore="),
        ),
        "the role above each column",
    ),
    # What-ifs and counts
    "n_sought=": '"Communities to look for"',
    # Publishing
    "merge_layers()": '"How to publish"',
    "pair_epsilon=": '"How private?"',
    "layer_names={old: new}": '"Layer names"',
    "default=": '"Preference for anyone without one"',
    "FlippedNetwork(network, preferences)": '"These links are already flipped"',
    "read_release()": "the Load page",
}


def for_page(message: object) -> str:
    """The message with a control in place of each Python name."""
    return reworded(message, LABELS)
