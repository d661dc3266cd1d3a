import ast
import re
from functools import cache

import pytest

from pages.state.remedies import LABELS, for_page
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
    message = "Set the codes (`missing=`, `missing=False`), or use `read_release()`."
    assert for_shell(message) == "Set the codes (--missing, --no-missing), or use `privnet detect`."
    assert for_page(message) == 'Set the codes ("Codes for missing"), or use the Load page.'


def test_a_page_leaves_out_what_it_has_no_control_for_and_keeps_other_text():
    assert for_page('Add "`x=` (y)" to the list (`node_table=`).') == 'Add "`x=` (y)" to the list.'


@pytest.mark.parametrize("folder", ["formats", "publishing"])
def test_messages_name_only_remedies_that_every_audience_has_words_for(folder):
    shown = map(for_page, sentences(f"privnet_tools/{folder}"))
    assert [text for text in shown if re.search(r"--[a-z]{3}|`\w+[=(][^`]*`", text)] == []


@pytest.mark.parametrize("name", FLAGS | LABELS)
def test_a_remedy_is_a_real_flag_and_a_real_control(name):
    flag = re.sub(r"^--(no-)?|-columns$|^`privnet |`$", "", FLAGS[name].split(" --")[-1])
    assert any(text.lstrip("-") == flag.lstrip("-") for text in sentences("privnet_tools/cli"))
    for label in re.findall('"(.+?)"', LABELS.get(name, "")):
        assert any(label.lower() in text.lower() for text in sentences("pages"))


def test_the_library_names_no_widget():
    texts = [*sentences("privnet_core")]
    for part in "formats", "publishing", "scenarios", "analysis", "risk", "support":
        texts += sentences(f"privnet_tools/{part}")
    assert [text for text in texts if re.search(r"sidebar|slider|button|Load page", text)] == []
