import argparse
import ast
import re
from functools import cache

import pytest

from pages.state.remedies import LABELS, for_page
from privnet_tools.cli import detect, release, sweep
from privnet_tools.support import DASHBOARD, for_shell
from privnet_tools.support.remedies import FLAGS


@cache
def sentences(folder):
    """The strings in a folder's code, without the docstrings."""
    found = []
    for path in (DASHBOARD / folder).rglob("*.py"):
        if path == DASHBOARD / "pages/state/remedies.py":
            continue
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        found += [
            node.value
            for node in nodes
            if isinstance(node, ast.Constant)
            and isinstance(node.value, str)
            and node not in docstrings
        ]
    return found


def test_each_audience_reads_its_own_remedy():
    message = "Set the codes (`missing=`), or use `read_release()`."
    assert for_shell(message) == "Set the codes (--missing, --no-missing), or use `privnet detect`."
    assert for_page(message) == 'Set the codes ("Codes for missing"), or use the Load page.'


def test_a_page_leaves_out_what_it_has_no_control_for_and_keeps_other_text():
    assert for_page('Add "`x=` (y)" to the list (`node_table=`).') == 'Add "`x=` (y)" to the list.'


@pytest.mark.parametrize("folder", ["formats", "publishing"])
def test_messages_name_only_remedies_that_every_audience_has_words_for(folder):
    shown = [for_page(text) for text in sentences(f"privnet_tools/{folder}") if " " in text]
    assert [text for text in shown if re.search(r"--[a-z]{3}|`\w+[=(][^`]*`", text)] == []


def test_every_choice_that_a_doubt_names_has_a_flag():
    paths = (DASHBOARD / "privnet_tools/formats/tables").rglob("*.py")
    nodes = [node for path in paths for node in ast.walk(ast.parse(path.read_text("utf-8")))]
    calls = [node for node in nodes if isinstance(node, ast.Call)]
    doubts = [call for call in calls if getattr(call.func, "attr", "").endswith("doubt")]
    names = {f"{keyword.arg}=" for call in doubts for keyword in call.keywords if keyword.arg}
    assert "header=" in names and names <= FLAGS.keys()


@cache
def real_flags():
    commands = argparse.ArgumentParser().add_subparsers()
    parsers = [command.add_parser(commands) for command in (release, detect, sweep)]
    return {flag for parser in parsers for flag in parser._option_string_actions}


@pytest.mark.parametrize("name", FLAGS | LABELS)
def test_a_remedy_is_a_real_flag_and_a_real_control(name):
    assert set(re.findall(r"-[-\w]+", FLAGS[name])) <= real_flags()
    for label in re.findall('"(.+?)"', LABELS.get(name, "")):
        assert any(label.lower() in text.lower() for text in sentences("pages"))


def test_the_library_names_no_widget():
    texts = [*sentences("privnet_core")]
    for part in "formats", "publishing", "scenarios", "analysis", "risk", "support":
        texts += sentences(f"privnet_tools/{part}")
    assert [text for text in texts if re.search(r"sidebar|slider|button|Load page", text)] == []
