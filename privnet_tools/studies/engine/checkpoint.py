"""Saving each run as it finishes.

The first line names the study. Each later line is JSON: a run, or a stamp that says which version,
and which of the caller's own functions, made the runs below it.
"""

import json
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

from privnet_core import __version__
from privnet_core.metrics import encode_groups
from privnet_core.support.errors import PrivNetWarning, StudyError
from privnet_tools.scenarios.scenario import Scenario, own_distribution
from privnet_tools.studies.engine.shipping import ShippedFunction
from privnet_tools.studies.engine.study import Rows, Run, Study
from privnet_tools.support.files import PathLike, atomic_write, check_writable

_SIGNATURE = b"privnet checkpoint "
# Raise a step's number whenever the same seed may give it another result. "truth" stands in for
# unknown groups, and "shared budget" is how such a budget meets people's own preferences.
_VERSIONS = {"tucker": 2, "likelihood": 3, "predicted": 1, "truth": 2, "shared budget": 2}
_STAMP: dict[str, Any] = {"version": __version__, "methods": _VERSIONS}
_UNSTAMPED: dict[str, Any] = {"version": "0.1.0", "methods": {"tucker": 1, "likelihood": 1}}


class Checkpoint:
    def __init__(self, path: PathLike, study: Study) -> None:
        self.path = Path(path)
        self._study = study
        self._headers = [_SIGNATURE + name.encode() + b"\n" for name in study.fingerprints]
        self._last_stamp = _UNSTAMPED
        self._sources = getattr(study.measure, "sources", {})
        self._functions = {
            name: source.digest
            for name, source in self._sources.items()
            if isinstance(source, ShippedFunction)
        }
        self._stamp = _STAMP | ({"functions": self._functions} if self._functions else {})

    def exists(self) -> bool:
        """Whether the file is there, and is this study's."""
        with suppress(OSError), self.path.open("rb") as file:
            return file.readline(len(self._headers[0])) in self._headers
        return False

    def resume(self) -> dict[Run, Rows]:
        """The saved runs that this version would make too. Another study's file is refused.

        A run whose method or function has changed since stays in the file, and is made again.
        """
        if not self.path.is_file():
            check_writable(self.path, force=False)
            return {}
        try:
            with self.path.open("r+b") as file:
                self._check(file.readline(len(self._headers[0])))
                *lines, torn = file.read().split(b"\n")
                file.truncate(file.tell() - len(torn))  # a kill can leave half a line
        except OSError as error:
            raise self._unusable(error) from error
        saved: dict[Run, Rows] = {}
        outdated: dict[Run, list[str]] = {}
        for number, line in enumerate(lines, start=2):
            if parsed := self._parse(line, number):
                run, rows = parsed
                if changed := self._changes(run, rows):
                    outdated[run] = changed
                else:
                    saved[run] = rows
        if repeated := outdated.keys() - saved.keys():
            names = ", ".join(sorted({f'"{name}"' for run in repeated for name in outdated[run]}))
            warnings.warn(
                f"{self.path}: {names} changed after {len(repeated):,} of the runs were saved, "
                "so those are run again.",
                PrivNetWarning,
                stacklevel=4,
            )
        return saved

    def save(self, run: Run, rows: Rows) -> None:
        if not self.path.exists():  # only now, so that a study that cannot start leaves no file
            with atomic_write(self.path) as file:
                file.write(self._headers[0])
            self._last_stamp = _UNSTAMPED
        entries = [[*run, rows]] if self._last_stamp == self._stamp else [self._stamp, [*run, rows]]
        lines = (json.dumps(entry, default=lambda number: number.item()) for entry in entries)
        try:
            with self.path.open("ab") as file:
                file.write("".join(f"{line}\n" for line in lines).encode())
        except OSError as error:
            raise self._unusable(error) from error
        self._last_stamp = self._stamp

    def _changes(self, run: Run, rows: Rows) -> list[str]:
        """The functions and steps that this run used, and that differ from the last stamp's."""
        scenario = self._study.cells[run.cell].scenario
        used = [self._sources.get(row.get("method"), row.get("method")) for row in rows]
        if network := scenario.network:
            if network.groups is None:
                used += ["truth", "likelihood"]
            if own_distribution(network) and scenario.distribution.endswith("epsilon"):
                used.append("shared budget")
        then, functions = dict(self._last_stamp["methods"]), self._last_stamp.get("functions", {})
        if then.get("tucker") == 1 and _seeks_few_communities(scenario):
            then["tucker"] = 2  # Number 2 differs from 1 only past four communities.
        steps = [name for name, now in _VERSIONS.items() if name in used and then.get(name) != now]
        return steps + [name for name, now in self._functions.items() if functions.get(name) != now]

    def _check(self, header: bytes) -> None:
        if not header.startswith(_SIGNATURE):
            raise StudyError(f"{self.path} is not a PrivNet checkpoint. Name another file.")
        if header not in self._headers:
            raise StudyError(
                f"{self.path} is the checkpoint of a study with other settings. Repeat those "
                "settings to finish it, name another checkpoint, or delete it to start afresh."
            )

    def _parse(self, line: bytes, number: int) -> tuple[Run, Rows] | None:
        """A run; or None, after taking note of a stamp."""
        try:
            if isinstance(entry := json.loads(line), dict):
                version, methods = str(entry["version"]), dict(entry["methods"])
                self._last_stamp = {"version": version, "methods": methods}
                if "functions" in entry:
                    self._last_stamp["functions"] = dict(entry["functions"])
                return None
            cell, replication, rows = entry
            run = Run(
                range(len(self._study.cells)).index(cell),
                range(self._study.replications).index(replication),
            )
            return run, [dict(row) for row in rows]
        except (ValueError, TypeError, KeyError) as error:
            raise StudyError(
                f"{self.path}, line {number}: this is not a saved run. "
                "Delete the line, and its run will be repeated."
            ) from error

    def _unusable(self, error: OSError) -> StudyError:
        return StudyError(
            f"The checkpoint {self.path} cannot be written: {error.strerror or error}. "
            "Mend that and run the study again; the runs saved so far are kept."
        )


def _seeks_few_communities(scenario: Scenario) -> bool:
    """Whether K is known to be at most four, without running anything."""
    if scenario.n_sought is not None or scenario.network is None:
        return (scenario.n_sought or scenario.n_communities) <= 4
    groups = scenario.network.groups
    return groups is not None and len(encode_groups(groups)[1]) <= 4
