"""What to measure mixing by: known groups, a node table's column, or a recipient's own table."""

import numpy as np
import streamlit as st

from pages.shell.file_box import file_box
from pages.shell.text import on_screen
from pages.shell.widgets import widget
from pages.state import results
from pages.state.choices import Control
from pages.state.streamlit_internals import Container
from privnet_core.support import PrivNetError
from privnet_tools import Case
from privnet_tools.analysis import mixing_attributes, read_attributes
from privnet_tools.formats import Source

ATTRIBUTE: Control[str | None] = Control("counts_attribute", None, private=True)
OWN_TABLE: Control[tuple[Source, ...]] = Control("counts_table", (), private=True)


def choose_attribute(chosen: Case, place: Container) -> tuple[object, ...] | None:
    """Draw the choice in `place`. Returns each person's value, if there is anything to choose.

    Communities found in a release are not offered: the same flips chose them, so their mixing
    would be overstated.
    """
    if original := results.original(chosen):
        columns = dict(original.attributes)
        if original.groups is not None:
            groups = results.grouping(chosen)
            columns = {"Known groups": np.array([*groups.names, None])[groups.codes], **columns}
    else:
        file_box(
            "To measure mixing, add a table of these people's names with what you know of them",
            key="counts_table",
            on_change=OWN_TABLE.set,
            multiple=False,
        )
        columns = {}
        try:
            for file in OWN_TABLE.value:
                st.text(f"Using {file.name}, until you add another or forget the files on Load.")
                columns = read_attributes(file, results.flipped(chosen).network.nodes)
                if not mixing_attributes(columns):
                    raise PrivNetError(f"{file.name} has no column that puts people in groups.")
        except PrivNetError as error:
            st.error(on_screen(error))
    if not (titles := mixing_attributes(columns)):
        return None
    title = widget(place.selectbox, ATTRIBUTE, "Mixing by", options=titles)
    return tuple(columns[title or titles[0]].tolist())
