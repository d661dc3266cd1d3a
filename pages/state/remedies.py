"""The pages' words for the remedies that the library's messages name (support/remedies.py)."""

from privnet_tools.support import reworded

# Each is a control's label in quotation marks, or a place.
LABELS = {
    # Reading
    "kind=": '"Read as"',
    "header=True": '"The first row names the columns"',
    "header=False": '"The first row names the columns"',
    "sizes=False": '"It gives the sizes"',
    "comments=True": '"Lines with # or %"',
    "comments=False": '"Lines with # or %"',
    "source=": '"Source"',
    "target=": '"Target"',
    "source=[...]": '"Columns that together name the source"',
    "target=[...]": '"Columns that together name the target"',
    "layer=": '"Layer"',
    "layer=False": '"Layer"',
    "weight=": '"Weight"',
    "threshold=": '"Least weight that is an edge"',
    "nominations=": '"Columns whose cells name people"',
    "within=": '"Ids start again in each"',
    "time=": '"Time"',
    "period=": '"Cut by time"',
    "split=": '"Separator within cells"',
    "split=False": '"Separator within cells"',
    "missing=": '"Codes for missing"',
    "missing=False": '"Codes for missing"',
    "node=": '"Names that the edges use"',
    "encoding=": '"Text encoding"',
    "layers=": '"Keep a part"',
    # What-ifs and counts
    "n_sought=": '"Communities to look for"',
    # Publishing
    "layer_names={old: new}": '"Layer names"',
    "default=": '"Preference for anyone without one"',
    "FlippedNetwork(network, preferences)": '"These edges are already flipped"',
    "read_release()": "the Load page",
}


def for_page(message: object) -> str:
    """The message with a control in place of each Python name."""
    return reworded(message, LABELS)
