"""Every public name has an example, which runs with `pn` imported, in an empty folder."""

import doctest

import pytest

import privnet_core as pn


@pytest.mark.parametrize("name", pn.__all__)
def test_a_public_names_examples_give_what_they_show(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    for examples in doctest.DocTestFinder().find(getattr(pn, name), name, globs={"pn": pn}):
        runner.run(examples)
    assert runner.tries, f"The docstring of {name} has no example."
    assert not runner.failures
