"""No command writes over a file that it read, by whatever route."""

import shutil
import zipfile
from pathlib import Path

import pytest

import privnet_core as pn
from privnet_tools.cli import main

RUNNING = "--replications 1 --workers 1"
# Each reads the network {read}, and is told to write {write}.
COMMANDS = [
    "release {read} --epsilon 2 -o {write}",
    "release {read} --epsilon 2 -o new.zip --export {write}",
    "release {read} --epsilon 2 -o new.zip --pseudonyms --key {write}",
    "release {read} --template {write}",
    f"sweep {{read}} --vary epsilon=1,2 {RUNNING} -o {{write}}",
    f"sweep {{read}} --vary epsilon=1,2 {RUNNING} -o new.csv --checkpoint {{write}}",
    f"reproduce friendfeed {{read}} {RUNNING} -o {{write}}",
]
ROUTES = {
    "folder": ("data", "data/edges.csv"),
    "detour": ("data/edges.csv", "data/../data/edges.csv"),
    "read by a symbolic link": ("soft.csv", "data/edges.csv"),
    "written by a symbolic link": ("data", "soft.csv"),
    "linked folder": ("shortcut", "data/edges.csv"),
    "hard link": ("data/edges.csv", "hard.csv"),
    "archive": ("packed", "packed/zipped.csv"),
    "node table": ("data/edges.csv --node-table nodes.csv", "nodes.csv"),
    "muxViz config": ("mux", "mux/work.csv"),
}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder in "data", "packed", "mux":
        Path(folder).mkdir()
    edges = Path("data/edges.csv")
    edges.write_text("source,target\nAda,Bo\nBo,Cy\nCy,Di\n")
    Path("nodes.csv").write_text("node,preference\nAda,0.5\nBo,0.5\nCy,0.5\nDi,0.5\n")
    Path("soft.csv").symlink_to(edges)
    Path("shortcut").symlink_to("data")
    Path("hard.csv").hardlink_to(edges)
    with zipfile.ZipFile("packed/zipped.csv", "w") as archive:
        archive.write(edges)
    shutil.copy(edges, "mux/work.csv")
    Path("mux/config.txt").write_text("work.csv;Work;\n")


def assert_refused(command, capsys):
    def contents():
        return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}

    before = contents()
    assert main([*command.split(), "--force"]) == 2
    assert "is one of the input files" in capsys.readouterr().err
    assert contents() == before


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("route", ROUTES)
def test_a_network_is_never_written_over(command, route, capsys):
    read, write = ROUTES[route]
    assert_refused(command.format(read=read, write=write), capsys)


@pytest.mark.parametrize(
    "command",
    [
        "release data --preferences nodes.csv -o nodes.csv",
        "release data nodes.csv --preferences old.preferences.csv -o new.zip --export old.mpx",
        "detect old.zip -o alias.zip",
        "detect old.csv --preferences old.preferences.csv -o old.csv",
        "detect old.csv --preferences old.preferences.csv -o old.preferences.csv",
    ],
)
def test_nor_are_preferences_and_releases(command, capsys):
    pn.release(pn.read_network("data", "nodes.csv"), epsilon=1).save("old.zip", exports=["old.csv"])
    Path("alias.zip").hardlink_to("old.zip")
    assert_refused(command, capsys)


def test_force_still_replaces_what_only_an_earlier_command_read():
    assert main(["inspect", "data/edges.csv", "nodes.csv"]) == 0
    assert main(["release", "data", "--template", "nodes.csv", "--force"]) == 0
    assert "0.5" not in Path("nodes.csv").read_text()
