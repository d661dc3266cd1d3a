"""`privnet inspect`: say how files are read, or what a release holds."""

import argparse
import json
from typing import Any

import numpy as np
import pandas as pd

from privnet_core.mechanism import FlippedNetwork
from privnet_core.network import Network
from privnet_tools.cli.reading_flags import (
    add_reading_arguments,
    load_from_arguments,
    refuse_if_strict,
)
from privnet_tools.formats.common import counted, quoted
from privnet_tools.formats.common.report import UNEXPLAINED, View
from privnet_tools.formats.reading import Loaded
from privnet_tools.publishing import as_flipped, holds_release, is_marked_flipped, read_release
from privnet_tools.publishing.guarantee import Guarantee
from privnet_tools.support.remedies import for_shell
from privnet_tools.support.terminal import printable


def add_parser(commands: Any) -> argparse.ArgumentParser:
    parser = commands.add_parser(
        "inspect",
        help="show how files are read",
        description="Show how network files are read and what is changed, or describe a release.",
    )
    add_reading_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print the same facts as JSON")
    return parser


def run(arguments: argparse.Namespace) -> None:
    if holds_release(arguments.files):
        _show(_release_facts(read_release(arguments.files)), [], arguments.json)
    else:
        loaded = load_from_arguments(arguments)
        facts = _file_facts(loaded)
        if is_marked_flipped(loaded.network):
            facts |= _release_facts(as_flipped(loaded.network)) | {"attributes": []}
        if not arguments.json:  # The accounts show the other changes.
            facts["changes"] = list(map(for_shell, loaded.report.adjustments))
        _show(facts, loaded.report.views, arguments.json)
        refuse_if_strict(loaded, arguments)


def _show(facts: dict[str, Any], views: list[View], as_json: bool) -> None:
    if as_json:
        print(json.dumps(facts, indent=2))
    else:
        print("\n".join([*(line for view in views for line in _view_lines(view)), *_lines(facts)]))


def _network_facts(network: Network, preferences: np.ndarray | None) -> dict[str, Any]:
    given = np.empty(0) if preferences is None else preferences[~np.isnan(preferences)]
    spread = (
        {"nodes": given.size, "lowest": given.min(), "highest": given.max()} if given.size else None
    )
    return {
        "nodes": network.n_nodes,
        "isolated_nodes": int((~network.degrees.any(axis=1)).sum()),
        "layers": list(network.layers),
        "edges": dict(zip(network.layers, network.edge_counts, strict=True)),
        "preferences": spread,
    }


def _release_facts(flipped: FlippedNetwork) -> dict[str, Any]:
    guarantee = Guarantee.of_network(flipped.network, flipped.preferences)
    return {
        "flipped": True,
        **_network_facts(flipped.network, flipped.preferences),
        "protected": guarantee.protected(),
        "not_protected": guarantee.exposed(),
    }


def _file_facts(loaded: Loaded) -> dict[str, Any]:
    network, report = loaded.network, loaded.report
    return {
        "flipped": False,
        **_network_facts(network, network.preferences),
        "groups": report.group_column,
        "attributes": list(network.attributes),
        "files": list(map(_view_facts, report.views)),
        "counts": dict(+report.counts),
        "changes": list(map(for_shell, report.changes)),
        "doubts": list(map(for_shell, report.doubts)),
        "node_list_leaks": list(network.node_list_leaks),
    }


def _view_facts(view: View) -> dict[str, Any]:
    account = [
        {"status": entry.status, "text": for_shell(entry.text), "lines": list(entry.rows)}
        for entry in view.account
    ]
    return {
        "name": view.name,
        "kind": view.kind,
        "columns": view.roles,
        "summary": view.summary,
        "account": account,
        "answers": view.answers,
    }


def _view_lines(view: View) -> list[str]:
    lines = [f"{view.name}: {view.kind}"]
    lines += [
        f"  {role.replace('_', ' ')}: {quoted(names, 8)}"
        for role, names in view.roles.items()
        if role != "ignore"
    ]
    if view.preview:
        rows = [[printable(cell) for cell in row[:8]] for row in view.preview[:3]]
        preview = pd.DataFrame(rows, columns=[printable(name) for name in view.columns[:8]])
        lines += [
            f"  | {row}" for row in preview.to_string(index=False, max_colwidth=24).split("\n")
        ]
    lines += [f"  {view.summary}"] if view.summary else []
    for entry in view.account:
        lines.append(f"    {'?' if entry.status == UNEXPLAINED else '-'} {for_shell(entry.text)}")
        if entry.status == UNEXPLAINED:
            lines += [
                f"        line {n}: {', '.join(row[:8])[:100]}" for n, row in entry.rows.items()
            ]
    return [*map(printable, lines), ""]


def _lines(facts: dict[str, Any]) -> list[str]:
    what = "A release (links already flipped): " if facts["flipped"] else ""
    lines = [
        f"{what}{counted(facts['nodes'], 'person', 'people')} "
        f"({facts['isolated_nodes']:,} without links), {counted(len(facts['layers']), 'layer')}",
        *(f"{count:>12,} links  {layer}" for layer, count in facts["edges"].items()),
    ]
    if spread := facts["preferences"]:
        lines.append(
            f"Preferences for {counted(spread['nodes'], 'person', 'people')}, from "
            f"{spread['lowest']:g} to "
            f"{spread['highest']:g} (0 is fully private, 1 is fully open)"
        )
    if attributes := facts.get("attributes"):
        lines.append(f"Attributes, for --groups: {', '.join(attributes)}")
    headings = {
        "changes": "Changed or assumed",
        "doubts": "Check these guesses",
        "protected": "Protected",
        "not_protected": "Not protected",
    }
    for key, heading in headings.items():
        if facts.get(key):
            lines += ["", f"{heading}:", *(f"  - {sentence}" for sentence in facts[key])]
    return [printable(line) for line in lines]
