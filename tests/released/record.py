"""The files that the released commits wrote."""

import json
from pathlib import Path

DATA = Path(__file__).parent / "data"
SECOND = DATA / "2ff5ffa"
THIRD = DATA / "e7ee970"
COMMITS = {"6f12663": DATA, "2ff5ffa": SECOND}


def recorded(name, folder=DATA):
    return json.loads((folder / f"{name}.json").read_text(encoding="utf-8"))
