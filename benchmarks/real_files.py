"""Check that real files read, without hints, to counts found by other parsers.

    python -m benchmarks.real_files FOLDER [WORD]

FOLDER/expected.json is a list of {"files": [...], "nodes": n, "edges": ...}, where "edges" is
{layer: count} or the sorted counts. "pairs" may list the edges by name. For an ambiguous file, a
doubt or a refusal that holds the words under "or_a_message_with" is right too.
"""

import argparse
import json
from pathlib import Path
from typing import Any

from privnet_core import Network, PrivNetError
from privnet_tools.formats import load_network


def difference(network: Network, entry: dict[str, Any]) -> str:
    """How the network differs from what is expected; empty if it does not."""
    expected, counts = entry["edges"], list(network.edge_counts)
    found = dict(zip(network.layers, counts, strict=True))
    if isinstance(expected, list):
        same_edges = sorted(counts) == expected
    else:  # where the files name no layer any name will do, so those are compared in order
        is_named = found.keys() == expected.keys()
        same_edges = found == expected if is_named else counts == [*expected.values()]
    if network.n_nodes != entry["nodes"] or not same_edges:
        return f"{network.n_nodes} nodes and {found!s:.200}, not {entry['nodes']} and {expected}"
    if "pairs" in entry:
        edges = (ends for layer in range(network.n_layers) for ends in network.edges(layer))
        pairs = {tuple(sorted(network.nodes[end] for end in ends)) for ends in edges}
        if pairs != {tuple(sorted(pair)) for pair in entry["pairs"]}:
            return f"the edges {sorted(pairs)}, not {entry['pairs']}"
    return ""


def check(folder: Path, entry: dict[str, Any]) -> tuple[str, str]:
    """The verdict ("ok", "told" or "WRONG"), and what the files gave."""
    try:
        loaded = load_network([folder / name for name in entry["files"]])
    except PrivNetError as error:
        fault, messages = "refused", [str(error)]
    else:
        fault, messages = difference(loaded.network, entry), loaded.report.doubts
    said = " ".join(messages)
    for name in entry["files"]:  # a path may hold the words by chance
        said = said.replace(str(folder / name), "")
    is_told = "or_a_message_with" in entry and entry["or_a_message_with"] in said
    verdict = "ok" if not fault else "told" if is_told else "WRONG"
    return verdict, "\n      says: ".join([fault or repr(loaded.network), *messages])


def main() -> int:
    parser = argparse.ArgumentParser(description="Check real files against their known counts.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("word", nargs="?", default="", help="only files whose path holds this")
    arguments = parser.parse_args()
    verdicts = []
    for entry in json.loads((arguments.folder / "expected.json").read_text(encoding="utf-8")):
        if arguments.word in entry["files"][0]:
            verdict, outcome = check(arguments.folder, entry)
            verdicts.append(verdict)
            print(f"{verdict:5} {entry['files'][0]}: {outcome}")
    ok, told, wrong = map(verdicts.count, ("ok", "told", "WRONG"))
    print(f"Of {len(verdicts)}: {ok} read right, {told} told as ambiguous, {wrong} wrong")
    return 0 if verdicts and not wrong else 1


if __name__ == "__main__":
    raise SystemExit(main())
