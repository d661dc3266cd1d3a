"""A made-up office of twelve people in two teams, and its drawing."""

from collections.abc import Callable, Sequence

import numpy as np
import streamlit as st

from pages.shell.pictures import show_links
from pages.views.lesson.step import PICTURE_HEIGHT
from privnet_core import Network
from privnet_tools.screens import links_picture

NAMES = ("Ben", "Cy", "Ada", "Dev", "Eva", "Fay", "Gus", "Hal", "Ida", "Kim", "Jo", "Lee")
ADA, KIM = SECRET = NAMES.index("Ada"), NAMES.index("Kim")
_LINKS = {
    "Work": "Ada-Ben Ada-Cy Ada-Dev Ben-Cy Ben-Dev Cy-Eva Dev-Eva Dev-Fay Eva-Fay Fay-Gus "
    "Gus-Hal Gus-Ida Gus-Jo Gus-Kim Hal-Ida Hal-Jo Ida-Kim Jo-Kim Jo-Lee Kim-Lee",
    "Friendship": "Ada-Ben Ada-Eva Ben-Dev Cy-Dev Cy-Fay Dev-Fay Ada-Kim "
    "Gus-Ida Hal-Jo Hal-Lee Ida-Lee Jo-Lee",
}


def _office() -> Network:
    tensor = np.zeros((len(NAMES), len(NAMES), len(_LINKS)), dtype=bool)
    for layer, links in enumerate(_LINKS.values()):
        for link in links.split():
            i, j = map(NAMES.index, link.split("-"))
            tensor[i, j, layer] = tensor[j, i, layer] = True
    teams = np.arange(len(NAMES)) * 2 // len(NAMES)
    return Network.from_tensor(tensor, nodes=NAMES, layers=_LINKS, groups=teams)


OFFICE = _office()
_SECRET_LAYER = OFFICE.layers.index("Friendship")


def show_office(
    labels: Sequence[str],
    *,
    published: Network | None = None,
    on_click: Callable[[int], None] = lambda _: None,
) -> None:
    """Both layers: as they are, or with what `published` kept, hid and invented."""
    for layer, column in enumerate(st.columns(OFFICE.n_layers)):
        true, shown = (one.rows(layer).astype(bool) for one in (OFFICE, published or OFFICE))
        picture = links_picture(labels, np.asarray(OFFICE.groups), true, shown)
        if published is None:
            picture["kinds"] = {"link": picture["kinds"]["kept"]}
            if layer == _SECRET_LAYER:
                picture["kinds"]["secret"] = [SECRET]
        with column:
            show_links(picture, OFFICE.layers[layer], height=PICTURE_HEIGHT, on_pick=on_click)
