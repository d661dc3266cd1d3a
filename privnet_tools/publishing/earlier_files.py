"""The key and the exports of a release that is about to be overwritten."""

import io
import os
from pathlib import Path

from privnet_core.support.errors import PrivNetError
from privnet_tools.formats.writing import WRITERS
from privnet_tools.publishing.export import export_outputs
from privnet_tools.publishing.reader import read_release


def earlier_files(release: Path, usual_key: Path) -> list[Path]:
    """The files in a release's folder that hold its key or its flips, known by their content."""
    try:
        # A stream is read, because a command never writes over a path that it has read.
        flipped = read_release(io.BytesIO(release.read_bytes()))
    except (OSError, PrivNetError):
        return []
    files = [
        file for file in release.parent.iterdir() if file.is_file() and os.access(file, os.R_OK)
    ]
    first = flipped.network.nodes[0]
    # A pseudonym such as "p07-3f9a2c41" belongs to one draw. Those of version 0.3, such as "p07",
    # were the same in every draw, so such a key is recognised only by its usual file name.
    found = [file for file in files if ("-" in first or file == usual_key) and _is_key(file, first)]
    if usual_key in found:  # Any other is a copy that the publisher made, to keep it.
        found = [usual_key]
    for links in files:
        table = links.with_suffix(".preferences.csv")
        if links.suffix.lower()[1:] in WRITERS and table.is_file():
            export_outputs(flipped, [links])[0].write(expected := io.BytesIO())
            if links.read_bytes() == expected.getvalue():
                found += [links, table]
    return list(dict.fromkeys(found))


def _is_key(path: Path, first_pseudonym: str) -> bool:
    with path.open("rb") as file:
        start = file.read(200).decode("utf-8-sig", "replace").split()
    return ",".join(start).startswith(f"pseudonym,node,{first_pseudonym},")
