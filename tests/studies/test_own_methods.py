import functools
import os
import pickle
import re
import subprocess
import sys
import threading
import types
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import privnet_core as pn
from privnet_tools.cli import main
from privnet_tools.studies.engine.shipping import ShippedFunction
from privnet_tools.support.locations import DASHBOARD

SMALL = pn.Scenario(n_nodes=60, n_layers=2, n_communities=3)


def sweep(methods, scenario=SMALL, **options):
    options = {"replications": 2, "workers": 1} | options
    return pn.sweep(scenario, {"high": [0.5, 0.9]}, methods=methods, **options)


def errors(table, method):
    return table[table.method == method].mean_error.tolist()


def as_ours(flipped, n_communities, seed):
    return pn.detect(flipped, n_communities, "tucker", seed).labels


def test_a_function_meets_our_flips_and_may_answer_in_any_form():
    def by_name(flipped, k, seed):
        return pd.Series(as_ours(flipped, k, seed), flipped.network.nodes).iloc[::-1]

    methods = {
        "ours": "tucker",
        "array": as_ours,
        "series": by_name,
        "dict": lambda *given: by_name(*given).map("abc".__getitem__).to_dict(),
        "floats": lambda *given: list(as_ours(*given) - 1.0),
        "result": lambda flipped, k, seed: pn.detect(flipped, k, "tucker", seed),
    }
    scenario = SMALL.changed(misreport=0.2)
    table, alone = sweep(methods, scenario), sweep("tucker", scenario)
    assert [errors(table, name) for name in methods] == [errors(alone, "tucker")] * len(methods)


def test_a_function_is_handed_nothing_of_the_truth():
    def cheat(flipped, k, seed):
        assert flipped.network.groups is None
        assert len(set(flipped.preferences)) == 1
        np.random.RandomState(seed)  # as scikit-learn does; it takes only 32 bits
        return pn.simulate_network(60, 2, k, seed=seed).groups

    assert min(errors(sweep(cheat, SMALL.changed(analyst_knows="mean")), "cheat")) > 0.4


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (lambda: [0] * 59, "returned 59 labels for 60 nodes"),
        (lambda: np.zeros((60, 3)), r"returned the shape \(60, 3\)"),
        (lambda: [0] * 59 + [np.nan], 'gave node "59" the label nan'),
        (lambda: np.full(60, 0.5), 'gave node "0" the label 0.5'),
        (lambda: {"0": 1}, "gave labels by name. No label is given for .* and 56 more"),
        (lambda: None, "returned None"),
        (lambda: 1 / 0, r"raised ZeroDivisionError in mine, line \d+"),
        (sys.exit, "raised SystemExit"),
    ],
)
def test_a_fault_names_the_method_cell_and_seed_and_keeps_finished_runs(fault, message, tmp_path):
    seeds = []

    def mine(flipped, k, seed):
        seeds.append(seed)
        return fault() if flipped.preferences.max() > 0.5 else np.zeros(60)

    with pytest.raises(pn.PrivNetError, match=f'At high=0.9, .*"mine".* {message}') as raised:
        sweep([mine], checkpoint=tmp_path / "saved")
    assert f"seed {seeds[-1]}" in str(raised.value)
    assert raised.value.table.high.tolist() == [0.5]
    assert (tmp_path / "saved").read_text().count('"method": "mine"') == 1


def test_a_checkpoint_is_reused_only_by_the_function_that_made_it(tmp_path):
    def stripes(count):
        return {"mine": lambda flipped, k, seed: np.arange(60) % count}

    saved = tmp_path / "saved"
    first = sweep(stripes(1), checkpoint=saved)
    with pytest.warns(pn.PrivNetWarning, match='"mine" changed after 4 of the runs'):
        second = sweep(stripes(30), checkpoint=saved)
    assert second.equals(sweep(stripes(30)))
    assert not second.equals(first)
    both = saved.read_bytes()
    assert sweep(stripes(1), checkpoint=saved).equals(first)
    assert saved.read_bytes() == both


NOTEBOOK = """
import functools, numpy as np
WEIGHTS, KINDS = np.array([1.0, 2.0]), {"a", "b", "c"}
@functools.cache
def helper(x): return x + 1
class Model:
    def __init__(self, depth): self.depth = depth
    def fit(self): return self.depth * 2
model = Model(3)
def method(flipped, k, seed, power=4):
    return [helper(w) ** power + model.fit() + len(KINDS) + tools.shift() for w in WEIGHTS]
"""


def digest_of(source, shift="5"):
    tools = types.ModuleType("not_imported")
    exec(f"def shift(): return {shift}", vars(tools))
    names = {"__name__": "__main__", "tools": tools}
    exec(source, names)
    return ShippedFunction("mine", functools.partial(names["method"])).digest


def test_a_function_is_known_by_all_that_it_uses_and_not_by_its_place():
    edits = [("2.0", "2.5"), ('"c"', '"d"'), ("x + 1", "x - 1"), ("* 2", "* 3"), ("(3)", "(4)")]
    changed = [NOTEBOOK.replace(*edit) for edit in [*edits, ("power=4", "power=5")]]
    digests = [*map(digest_of, [NOTEBOOK, *changed]), digest_of(NOTEBOOK, shift="6")]
    assert len(set(digests)) == len(digests)
    assert digest_of(f"# moved down\nunused = 1\n{NOTEBOOK}") == digests[0]


def test_the_shell_runs_a_local_file_on_workers_and_resumes_it(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    Path("my_tucker.py").write_text(
        "import privnet_core as pn\n"
        "NAMES = {'tucker', 'x', 'y'}\n"
        "def run(flipped, k, seed): return pn.detect(flipped, k, min(NAMES), seed).labels\n"
    )
    words = "sweep --n-nodes 60 --vary high=0.5 --replications 2 --checkpoint saved"
    words = [*words.split(), "--method", "mine=my_tucker:run", "--method", "tucker"]
    command = [sys.executable, "-P", "-m", "privnet_core", *words, "--workers", "2"]
    environment = os.environ | {"PYTHONPATH": str(DASHBOARD)}
    first = subprocess.check_output(command, env=environment, text=True)
    mine, ours = first.splitlines()[1:]
    assert mine.replace("mine", "tucker") == ours
    saved = Path("saved").read_bytes()
    assert main([*words, "--workers", "1"]) == 0
    assert (capsys.readouterr().out, Path("saved").read_bytes()) == (first, saved)


@pytest.mark.parametrize(
    ("methods", "message"),
    [
        ([lambda *_: 0, lambda *_: 1], 'Two methods are named "<lambda>"'),
        ({"mine": "os:getcwd"}, "Choose from: tucker, likelihood"),
        ({}, "empty"),
        ({"mine": lambda *_, lock=threading.Lock(): 0}, "cannot be sent to a worker"),  # noqa: B008
    ],
)
def test_bad_methods_are_explained(methods, message):
    with pytest.raises(pn.PrivNetError, match=message):
        sweep(methods, workers=2)


def test_the_docs_add_spectral_clustering_in_ten_lines(monkeypatch):
    monkeypatch.setattr("privnet_tools.studies.engine.runner.cores", lambda: 1)
    text = (DASHBOARD / "docs" / "studies.md").read_text(encoding="utf-8")
    example = re.search(r"## Your own method.*?```python\n(.*?)```", text, re.DOTALL)[1]
    assert len(list(filter(None, example.splitlines()))) <= 10
    exec(example, names := {})
    private, opener = errors(names["table"], "mine")
    assert opener < min(private, 0.3)  # guessing errs on 0.7


def test_a_notebooks_cached_helper_travels_with_the_function():
    notebook = {"__name__": "__main__", "functools": functools}
    exec(
        "@functools.cache\ndef steps(n): return n and 1 + steps(n - 1)\n"
        "class Model:\n    @functools.cached_property\n    def size(self): return steps(3)\n"
        "def labels(flipped, k, seed): return Model().size, steps.cache_info().currsize",
        notebook,
    )
    arrived = pickle.loads(pickle.dumps(ShippedFunction("mine", notebook["labels"])))
    assert arrived.function(None, 3, 0) == (3, 4)
