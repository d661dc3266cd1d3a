"""Every command keeps its flags, and every flag its choices."""

import re

import pytest

from privnet_tools.cli import main
from tests.released.record import COMMITS, recorded

FLAGS = [recorded("flags", folder) for folder in COMMITS.values()]


def flags_in(help_text):
    """Each flag that starts an entry of the help, with its choices if it lists any."""
    entries = re.findall(r"^  (-\S+(?: \S+)*)", help_text, re.MULTILINE)
    return {
        flag: sorted(filter(None, choices.split(",")))
        for entry in entries
        for flag, choices in re.findall(r"(?:^|, )(--?[a-z][\w-]*)(?: \{(.*?)\})?", entry)
    }


@pytest.mark.parametrize("command", FLAGS[-1])
def test_a_command_keeps_its_flags(command, capsys):
    with pytest.raises(SystemExit) as stopped:
        main([*command.split()[1:], "--help"])
    assert stopped.value.code == 0
    now = flags_in(capsys.readouterr().out)
    for flag, choices in (pair for flags in FLAGS for pair in flags[command].items()):
        assert flag in now
        assert set(choices) <= set(now[flag]), flag
