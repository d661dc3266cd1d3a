"""Measurements that show what the runner does. Workers import them by name."""

import os
import time
from dataclasses import dataclass
from pathlib import Path

import psutil
from threadpoolctl import threadpool_info

from privnet_core.support.errors import SettingError
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.studies.engine.study import Cell, Study


@dataclass(frozen=True)
class Probe:
    """Reports where it ran. It signs `folder`, then waits while that holds a file named hold."""

    folder: Path | None = None
    seconds: float = 0.0

    def __call__(self, scenario):
        print("a stray print")
        if self.folder:
            (self.folder / f"{os.getpid()}.pid").touch()
            while (self.folder / "hold").exists():
                time.sleep(0.02)
        time.sleep(self.seconds)
        threads = max((library["num_threads"] for library in threadpool_info()), default=1)
        return [{"draw": scenario.seed % 1000, "pid": os.getpid(), "threads": threads}]


@dataclass(frozen=True)
class Crash:
    """Ends its process: the first time only if there is a `marker` to leave, else always."""

    marker: Path | None = None

    def __call__(self, scenario):
        if self.marker and self.marker.exists():
            return [{"draw": scenario.seed % 1000}]
        if self.marker:
            self.marker.touch()
        os._exit(1)


@dataclass(frozen=True)
class Farewell(Probe):
    """Signs `folder` once more, as PID.gone, when a process lets go of it."""

    def __del__(self):
        (self.folder / f"{os.getpid()}.gone").touch()


@dataclass(frozen=True)
class Refuse:
    def __call__(self, scenario):
        raise SettingError("No good.")


def study_of(measure, replications, **options):
    return Study([Cell({"high": 0.5}, Scenario(high=0.5))], measure, replications, **options)


def signed(folder):
    return [int(path.stem) for path in folder.glob("*.pid")]


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
