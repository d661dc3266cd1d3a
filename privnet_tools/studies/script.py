"""A Python script, or a command's flags, to repeat a study through the public interface."""

from collections.abc import Iterable, Mapping
from typing import Any

from privnet_core.network import Network
from privnet_tools.formats.samples import SAMPLES, sample_network
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.settings import GENERAL_SETTINGS
from privnet_tools.studies.sweeps import Axes

_LONGEST_LIST = 6
_HEADER = '"""Repeats a PrivNet study and prints its table as CSV."""'
_DRAWING = """
figure = pn.plot_sweep({arguments})
as_svg = {{"toImageButtonOptions": {{"format": "svg"}}}}  # what the chart's camera button saves
figure.write_html("privnet-figure.html", config=as_svg, auto_open=sys.stdout.isatty())
print("The figure is in privnet-figure.html.", file=sys.stderr)
"""


def study_script(
    function: str,
    scenario: Scenario,
    *values: object,
    plot: Mapping[str, object] | None = None,
    **options: object,
) -> str:
    """A script that prints `pn.<function>(scenario, *values, **options)`.

    With `plot`, the keywords of `plot_sweep`, it draws the table too.
    """
    return _script(
        [scenario],
        "import privnet_core as pn",
        f"scenario = {_scenario_code(scenario)}",
        f"table = {_call(function, ['scenario', *map(repr, values), *_keywords(options)])}",
        plot=plot,
    )


def side_by_side_script(scenarios: Mapping[str, Scenario], replications: int) -> str:
    """A script that prints and draws the errors of several named scenarios."""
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
        plot={},
    )


def scenario_flags(scenario: Scenario, vary: Axes) -> list[str]:
    """The words of a command that give this scenario, but for its network and its seed."""
    words = []
    for name, values in vary.items():
        words += ["--vary", f"{name}={_values_text(list(values))}"]
    words += ["--distribution", scenario.distribution]
    for name in (*scenario.active_settings, *GENERAL_SETTINGS):
        if name not in vary and getattr(scenario, name) != getattr(Scenario(), name):
            words.append(f"{setting_flag(name)}={getattr(scenario, name)}")
    if scenario.distribution == "group":
        words += [f"--group-level={group}={level}" for group, level in scenario.group_levels]
    if scenario.distribution == "histogram":
        words.append(f"--histogram={','.join(f'{bar:.12g}' for bar in scenario.histogram)}")
    words += [f"--own-level={person}={level}" for person, level in scenario.own_levels]
    if scenario.analyst_knows != "exact":
        words += ["--analyst-knows", scenario.analyst_knows]
    if scenario.n_sought is not None and "n_sought" not in vary:
        words += ["-k", str(scenario.n_sought)]
    return words


def _values_text(values: list[float]) -> str:
    """A list or, if that is long and even, FIRST:LAST:STEP."""
    step = float(f"{values[1] - values[0]:.9g}") if len(values) > _LONGEST_LIST else 0
    if step and values == [round(values[0] + i * step, 12) for i in range(len(values))]:
        return ":".join(f"{number:.12g}" for number in (values[0], values[-1], step))
    return ",".join(f"{value:.12g}" for value in values)


def setting_flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def sample_name(network: Network) -> str | None:
    return next((name for name in SAMPLES if sample_network(name) == network), None)


def files_needed(scenarios: Iterable[Scenario]) -> dict[str, Network]:
    """The networks that a script can neither simulate nor find in PrivNet, by the name it reads."""
    networks = (scenario.network for scenario in scenarios if scenario.network is not None)
    return {_file_name(network): network for network in networks if not sample_name(network)}


def _script(
    scenarios: Iterable[Scenario], imports: str, *statements: str, plot: Mapping[str, object] | None
) -> str:
    needs = "".join(
        f"# Needs {name} in the working folder: your network exactly as it was loaded.\n"
        "# Download it beside this script, on the Trade-offs page. It is not flipped.\n"
        for name in files_needed(scenarios)
    )
    body = "\n".join(statements)
    body += '\nprint(table.to_csv(index=False, lineterminator="\\n"), end="")\n'
    if plot is not None:
        imports = f"import sys\n\n{imports}"
        body += _DRAWING.format(arguments=", ".join(["table", *_keywords(plot)]))
    return f"{_HEADER}\n\n{imports}\n\n{needs}{body}"


def _scenario_code(scenario: Scenario) -> str:
    """Every setting that matters is written out, so a change of defaults changes nothing."""
    names = ["distribution", *scenario.active_settings, "seed"]
    if scenario.distribution == "histogram":
        names.append("histogram")
    optional = (*GENERAL_SETTINGS, "group_levels", "own_levels", "analyst_knows", "n_sought")
    names += [name for name in optional if getattr(scenario, name) != getattr(Scenario(), name)]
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
