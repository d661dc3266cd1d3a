"""The key and the exports of a release that is about to be overwritten."""

import io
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
    found = []
    first = flipped.network.nodes[0]
    for table in filter(Path.is_file, release.parent.glob("*.csv")):
        with table.open("rb") as file:
            start = file.read(200).decode("utf-8-sig", "replace").split()
        # Up to version 0.3 all draws had the same pseudonyms, so only its name tells a key.
        is_own = table == usual_key or "-" in first
        if is_own and ",".join(start).startswith(f"pseudonym,node,{first},"):
            found.append(table)
        if table.name.endswith(".preferences.csv"):
            for ending in WRITERS:
                links = table.with_name(table.name.removesuffix("preferences.csv") + ending)
                if links.is_file():
                    export_outputs(flipped, [links])[0].write(expected := io.BytesIO())
                    if links.read_bytes() == expected.getvalue():
                        found += [links, table]
    return list(dict.fromkeys(found))
