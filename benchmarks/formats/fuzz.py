"""Damage the seed files at random, and read them: only a `PrivNetError` may come out.

    python -m benchmarks.formats.fuzz [WORD] [--seconds S] [--seed N] [--findings FOLDER]

Each seed file whose name holds WORD gets S seconds of processor time. Any other exception, a
warning, or passing a cap on memory or time is a finding; one file is saved for each place.
"""

import argparse
import io
import json
import os
import random
import re
import resource
import signal
import traceback
import warnings
import zipfile
from pathlib import Path
from typing import Any

from benchmarks.formats.costly_files import zipped
from benchmarks.formats.seed_files import BESIDE, seed_files
from privnet_core import PrivNetError
from privnet_tools.formats import Source, load_network
from privnet_tools.formats.common.options import KINDS

MOST_SECONDS, MOST_BYTES = 5, 2 * 2**30  # of address space, where the imports take half
_TOKEN = re.compile(rb'"[^"\n]{0,40}"|[\w.]+|[\s\S]')
_ODD = [
    *b"0 -1 1 2 7 1.5 1e999 -0 nan inf NA 70000 2147483648 99999999999999999999".split(),
    *b'null true [] {} [[]] [{}] [null] {"id":[]} "" "\\ud800" " \''.split(),
    *b"# % * ! = : , ; | < > &".split(),
    *(b"", b" ", b"\t", b"\n", b"\r", b"\0", b"\xff", b"\xff\xff\xff\x7f", b"9" * 5000),
    *(text.encode() for text in ("²", "٣", "İ", "\xa0", "\u2028", "😀")),
]
_KEYS = ["", "id", "name", "nodes", "edges", "adjacency", "graph", "data", "layers", "source"]
_OPTIONS: list[dict[str, Any]] = [
    *[{}] * 25,
    *({name: True} for name in ("keep_ids", "header", "giant_components")),
    *({name: False} for name in ("header", "layer", "weight")),
    *({name: 2} for name in ("threshold", "source", "layer", "node", "time", "missing")),
    *({"period": "day"}, {"split": ";"}, {"sizes": True}, {"source": [1, 2]}),
    *({"kind": kind} for kind in KINDS),
]


class _TooSlow(BaseException):
    """Not an Exception, which a reader would take for damage."""


def damaged(data: bytes, rng: random.Random, most_repeats: int = 30_000) -> bytes:
    """A few changes to bytes, words or lines; in a zip, mostly to a file inside it."""
    if data.startswith(b"PK") and rng.random() < 0.8:
        archive = zipfile.ZipFile(io.BytesIO(data))
        parts: dict[str, str | bytes] = {name: archive.read(name) for name in archive.namelist()}
        sheets = [name for name in parts if "worksheets/" in name]
        name = rng.choice([*parts, *sheets * 5])
        return zipped(parts | {name: damaged(archive.read(name), rng, most_repeats)})
    if data.startswith(b"{") and rng.random() < 0.7:
        return json.dumps(_changed(json.loads(data), rng)).encode()
    for _ in range(rng.choice([1, 1, 1, 2, 3, 6])):
        units = rng.choice([_TOKEN.findall(data)] * 3 + [data.splitlines(keepends=True)])
        if not units or len(data) > 100_000:
            break
        at, length = rng.randrange(len(units)), rng.choice([1, 1, 1, 2, 3, 8])
        chosen, change = units[at : at + length], rng.random()
        if change < 0.35:
            units[at] = rng.choice(_ODD)
        elif change < 0.5:
            units[at] = rng.choice(units)
        elif change < 0.62:
            units.insert(at, rng.choice(_ODD + units))
        elif change < 0.78:
            del units[at : at + length if change < 0.74 else None]
        elif change < 0.86:  # many repeats find what takes quadratic time
            times = most_repeats if change < 0.785 else rng.choice([1, 2, 5])
            piece, most = b"".join(chosen), 10 * most_repeats
            units.insert(at, (piece * min(times, most // max(len(piece), 1) + 1))[:most])
        else:
            place = rng.randrange(len(units[at]))
            units[at] = units[at][:place] + rng.randbytes(1) + units[at][place + 1 :]
        data = b"".join(units)
    return data


def _changed(value: Any, rng: random.Random) -> Any:
    """JSON that stays valid, with values of other types and keys of other names."""
    if rng.random() < 0.04:
        return rng.choice([None, True, 0, 1.5, "", "a", "\ud800", [], {}, [value], {"data": value}])
    if isinstance(value, dict):
        keys = [rng.choice(_KEYS) if rng.random() < 0.04 else key for key in value]
        return dict(zip(keys, (_changed(inner, rng) for inner in value.values()), strict=True))
    return [_changed(inner, rng) for inner in value] if isinstance(value, list) else value


def read(name: str, data: bytes, **options: Any) -> bool:
    """Whether the file was read. Anything but a clear refusal is raised."""
    files = [Source(*file) for file in (BESIDE.get(name, {}) | {name: data}).items()]
    try:
        with warnings.catch_warnings(action="error"):
            loaded = load_network(files, **options)
    except PrivNetError as error:
        if isinstance(error.__cause__, MemoryError):
            raise error.__cause__ from None
        str(error).encode()  # it must be printable
        return False
    "".join([*loaded.report.doubts, *loaded.report.changes, *loaded.network.nodes]).encode()
    return True


def _seconds_used() -> float:
    """Processor time, with that of the processes that read MAT-files."""
    return sum(os.times()[:4])


def _stop(*_: object) -> None:
    raise _TooSlow


def main() -> int:
    parser = argparse.ArgumentParser(description="Fuzz the readers.")
    parser.add_argument("word", nargs="?", default="")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--findings", type=Path, default=Path("build/fuzz"))
    arguments = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    signal.signal(signal.SIGPROF, _stop)
    places: set[str] = set()
    for name, seed in seed_files().items():
        if arguments.word not in name:
            continue
        rng, outcomes = random.Random(f"{name} {arguments.seed}"), []
        end = _seconds_used() + arguments.seconds
        while _seconds_used() < end:
            data, options = damaged(seed, rng), rng.choice(_OPTIONS)
            try:
                signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS)
                outcomes.append(read(name, data, **options))
                signal.setitimer(signal.ITIMER_PROF, 0)
            except (Exception, _TooSlow) as error:
                signal.setitimer(signal.ITIMER_PROF, 0)
                frames = traceback.extract_tb(error.__traceback__)
                last = [frames[-1], *(f for f in frames if "privnet_" in f.filename)][-1]
                place = f"{type(error).__name__} at {Path(last.filename).name}:{last.lineno}"
                if place not in places:
                    places.add(place)
                    arguments.findings.mkdir(parents=True, exist_ok=True)
                    (path := arguments.findings / f"{len(places)}-{name}").write_bytes(data)
                    print(f"FOUND {path} {options}: {place}: {error!s:.100}", flush=True)
        print(f"{name}: {len(outcomes):,} files, {sum(outcomes):,} of them read", flush=True)
    return 1 if places else 0


if __name__ == "__main__":
    raise SystemExit(main())
