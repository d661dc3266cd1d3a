"""A Python script or a shell command that repeats a study through the public interface."""

import shlex
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from privnet_core.network import Network
from privnet_tools.formats.samples import SAMPLES, sample_network
from privnet_tools.scenario import Scenario
from privnet_tools.studies.sweeps import Axes

_HEADER = '"""Repeats a PrivNet study and prints its table as CSV."""'


def study_script(function: str, scenario: Scenario, *values: object, **options: object) -> str:
    """A script that prints `pn.<function>(scenario, *values, **options)`."""
    return _script(
        [scenario],
        "import privnet_core as pn",
        f"scenario = {_scenario_code(scenario)}",
        f"table = {_call(function, ['scenario', *map(repr, values), *_keywords(options)])}",
    )


def side_by_side_script(scenarios: Mapping[str, Scenario], replications: int) -> str:
    """A script that prints the errors of several named scenarios in one table."""
    entries = "".join(
        f"{name!r}: {_scenario_code(scenario)},\n" for name, scenario in scenarios.items()
    )
    call = _call(
        "compare_alternatives", ["scenario", "alternatives=[]", f"replications={replications}"]
    )
    return _script(
        scenarios.values(),
        "import pandas as pd\nimport privnet_core as pn",
        f"scenarios = {{\n{_indented(entries)}}}",
        f"tables = {{\n{_indented(f'name: {call}')}    for name, scenario in scenarios.items()\n}}",
        'table = pd.concat(tables, names=["scenario"]).reset_index("scenario")',
    )


def sweep_command(
    scenario: Scenario,
    vary: Axes,
    methods: Sequence[str],
    replications: int,
    files: Sequence[str] = ("YOUR_FILE",),
    paired: bool = False,
) -> str:
    """The shell command that gives the same table as `sweep` with these arguments."""
    words = ["privnet", "sweep", *(files if scenario.network else ())]
    for name, values in vary.items():
        words += ["--vary", f"{name}={','.join(format(value, '.12g') for value in values)}"]
    words += ["--paired"] * paired + ["--distribution", scenario.distribution]
    for name in (*scenario.active_settings, "merge_at_least"):
        if name not in vary and getattr(scenario, name) != getattr(Scenario(), name):
            words.append(f"{setting_flag(name)}={getattr(scenario, name)}")
    if scenario.distribution == "group":
        words += [f"--group-level={group}={level}" for group, level in scenario.group_levels]
    if scenario.n_sought is not None:
        words += ["-k", str(scenario.n_sought)]
    if len(methods) == 1:
        words += ["--method", methods[0]]
    words += ["--replications", str(replications), "--seed", str(scenario.seed), "-o", "sweep.csv"]
    return shlex.join(words)


def setting_flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def sample_name(network: Network) -> str | None:
    return next((name for name in SAMPLES if sample_network(name) == network), None)


def files_needed(scenarios: Iterable[Scenario]) -> dict[str, Network]:
    """The networks that a script can neither simulate nor find in PrivNet, by the name it reads."""
    networks = (scenario.network for scenario in scenarios if scenario.network is not None)
    return {_file_name(network): network for network in networks if not sample_name(network)}


def _script(scenarios: Iterable[Scenario], imports: str, *statements: str) -> str:
    needs = "".join(
        f"# Needs {name} in the working folder: your network exactly as it was loaded.\n"
        "# Download it beside this script, on the Trade-offs page. It is not flipped.\n"
        for name in files_needed(scenarios)
    )
    body = "\n".join(statements)
    return f'{_HEADER}\n\n{imports}\n\n{needs}{body}\nprint(table.to_csv(index=False), end="")\n'


def _scenario_code(scenario: Scenario) -> str:
    """Every setting that matters is written out, so a change of defaults changes nothing."""
    names = ["distribution", *scenario.active_settings, "seed"]
    names += [
        name for name in ("merge_at_least", "group_levels", "n_sought") if getattr(scenario, name)
    ]
    arguments = _keywords({name: getattr(scenario, name) for name in names})
    if (network := scenario.network) is not None:
        name = sample_name(network)
        source = f"sample_network({name!r})" if name else f"read_network({_file_name(network)!r})"
        arguments.insert(0, f"network=pn.{source}")
    return _call("Scenario", arguments)


def _file_name(network: Network) -> str:
    # The digest keeps a script from quietly reading the download of another network.
    return f"network-{network.digest[:8]}.mpx"


def _keywords(values: Mapping[str, Any]) -> list[str]:
    return [f"{name}={value!r}" for name, value in values.items()]


def _call(function: str, arguments: Iterable[str]) -> str:
    lines = "".join(f"{argument},\n" for argument in arguments)
    return f"pn.{function}(\n{_indented(lines)})"


def _indented(code: str) -> str:
    return "".join(f"    {line}\n" for line in code.splitlines())
