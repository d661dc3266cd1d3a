"""The page's address: the only code that reads it or writes it.

It holds each choice that differs from its default and belongs to this page or to all. Streamlit's
own binding follows only the widgets on screen, and would put an upload's names in it.
"""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from pages.state import controls
from pages.state.choices import CONTROLS, NONSENSE, Control, choose, own_choices, refuse
from pages.state.streamlit_internals import may_be_back_or_forward
from privnet_core.support import PrivNetError
from privnet_tools.formats import SAMPLES

Query = dict[str, list[str]]


def follow(page: str) -> None:
    """Start a run of this page. After a link, a reload or Back, the address sets the choices."""
    choices, asked = own_choices(), _in_browser()
    if choices.written is None or _is_news(asked, page):
        _adopt(asked, page)
    if page != choices.page:
        choices.clicks.clear()
    choices.page, choices.written = page, asked


def write(*, always: bool = False) -> None:
    """Bring the address up to date. Pages and widgets call it; so must a fragment that chooses.

    Args:
        always: even if the request had the right one, which an earlier answer may yet overwrite.
    """
    choices = own_choices()
    if (wanted := _wanted()) != choices.written or always:
        st.query_params.from_dict(wanted | _in_browser(ours=False))
        choices.written = wanted


def hand_over() -> str:
    """Returns the address for a script to write, and counts it as written."""
    wanted = own_choices().written = _wanted()
    return urlencode(wanted | _in_browser(ours=False), doseq=True)


def needs_a_file() -> bool:
    """Whether the address names an upload, or preferences that no link can hold."""
    asked = _in_browser()
    return asked.get("source") == ["upload"] or asked.get("distribution") == ["file"]


def as_query(values: Mapping[str, Any], page: str = "") -> Query:
    """Returns the parameters of a link that opens this page on these values, and defaults."""
    query = {}
    for control in _carried(page, values.get("source")):
        value = values.get(control.name, control.default)
        if value != control.default or control.is_always_written:
            query[control.name] = control.to_link(value)
    # These two would be read as shorthand, so they state one default.
    if _is_sample_alone(query):
        query["high"] = [str(CONTROLS["high"].default)]
    return query or {"seed": [str(controls.SEED.default)]}


def _is_news(asked: Query, page: str) -> bool:
    choices = own_choices()
    # A page change empties the address, and a choice made just now outranks it.
    if not asked or asked == choices.written or _wanted() != choices.written:
        return False
    # Within a page only Back and Forward bring an address. Any other is a late request's old one.
    return page != choices.page or st.context.url is None or may_be_back_or_forward()


def _adopt(asked: Query, page: str) -> None:
    source = _read(controls.SOURCE, asked)
    values = {control.name: _read(control, asked) for control in _carried(page, source)}
    if not asked:
        values |= controls.TYPICAL
    elif _is_sample_alone(asked):
        values |= controls.FAIRLY_OPEN
    # Only a real change may reset the controls that it outranks on other pages.
    choose({name: value for name, value in values.items() if value != CONTROLS[name].value})
    own_choices().values.update(values)


def shared_values(query: Query) -> dict[str, Any]:
    """Returns what a link with these parameters gives the controls that all pages share."""
    return {control.name: _read(control, query) for control in _carried("", None)}


def _read(control: Control[Any], asked: Query) -> Any:
    if control.name in asked:
        left_out = f"The link's “{control.name}” was left out."
        try:
            return control.from_link(asked[control.name])
        except PrivNetError as error:
            refuse(f"{left_out} {error}")
        except NONSENSE:
            if not control.pages:  # A page's own option may just be from an older version.
                refuse(f"{left_out} It could not be read.")
    return control.default


def _carried(page: str, source: str | None) -> list[Control[Any]]:
    return [
        control
        for control in list(CONTROLS.values())  # Another session may be declaring one.
        if control.in_link
        and (not control.pages or page in control.pages)
        and not (control.private and source == "upload")
    ]


def _is_sample_alone(query: Query) -> bool:
    """Such a link opens on the preferences that choosing the sample in the sidebar gives."""
    shared = query.keys() & controls.defaults().keys()
    return shared == {"source"} and query["source"][-1] in SAMPLES


def _wanted() -> Query:
    return as_query(own_choices().values, own_choices().page)


def _in_browser(*, ours: bool = True) -> Query:
    """The address's parameters that are our controls, or those that are not."""
    names = [name for name in st.query_params if (name in CONTROLS) == ours]
    return {name: st.query_params.get_all(name) for name in names}
