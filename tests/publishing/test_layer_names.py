"""Everything that a release publishes as text is shown first, and layer names can be replaced."""

import io
import json
import re
import zipfile
from dataclasses import replace

import numpy as np
import pytest

import privnet_core as pn

PEOPLE = [
    "Ada Lovelace",
    "Zoë Li",
    "van Dijk, Bo",
    "cy.okafor@firm.org",
    "S017",
    "42",
    "王小明",
    "7",
]


def star(*layers, nodes=PEOPLE):
    """In every layer, "42" names three people."""
    tensor = np.zeros((8, 8, len(layers)))
    tensor[5, :3] = tensor[:3, 5] = 1
    return pn.Network.from_tensor(tensor, nodes=nodes, layers=layers)


def contents(drawn):
    with zipfile.ZipFile(io.BytesIO(drawn.to_bytes())) as archive:
        return json.loads(archive.read("manifest.json")), archive.read("README.txt").decode()


@pytest.mark.parametrize(
    ("layer", "person"),
    [
        ("Ada Lovelace", 0),
        ("friends_of_ADA", 0),
        ("lovelace-ada (2)", 0),
        ("adalovelacefriends", 0),
        ("AdasContacts", 0),
        ("zoe_li", 1),
        ("interviews/Dijk.csv: work", 2),
        ("okafor", 3),
        ("s17_edges", 4),
        ("respondent_042", 5),
        ("王小明的朋友", 6),
    ],
)
def test_a_person_in_a_layer_name_stops_a_pseudonymous_release(layer, person):
    network = star("lunch", layer)
    plan = pn.preview_release(network, epsilon=1, pseudonyms=True)
    assert f'"{layer}", for "{PEOPLE[person]}"' in str(plan)
    with pytest.raises(pn.PrivNetError, match="in spite of the pseudonyms"):
        pn.release(network, epsilon=1, pseudonyms=True)


@pytest.mark.parametrize("layer", ["wave 7", "Canada", "likes", "van sharing", "firm", "1"])
def test_an_ordinary_layer_name_does_not(layer):
    assert pn.release(star(layer), epsilon=1, pseudonyms=True).flipped.network.layers == (layer,)


def test_ids_and_names_from_the_files_count_even_for_someone_who_was_cut(tmp_path):
    (tmp_path / "people.csv").write_text("id,name\nE1,Ada\nE2,Bo\nE3,Cy\nE4,Di\nE5,Ed\n")
    for name in "E1", "Ed":
        (tmp_path / f"{name}.csv").write_text("source,target\nE1,E2\nE1,E3\nE2,E4\n")
    for keep_ids, people in (False, ["Ada", "Ed"]), (True, ["E1", "E5"]):
        network = pn.read_network(tmp_path, keep_ids=keep_ids, min_degree=1)
        plan = pn.preview_release(network, epsilon=1, pseudonyms=True)
        assert f'"E1", "Ed", for "{people[0]}", "{people[1]}"' in str(plan)


def test_each_way_of_dealing_with_it():
    network, options = star("lunch", "Ada"), {"epsilon": 1, "pseudonyms": True}
    for drawn, layers in [
        (pn.release(network, layer_names={"Ada": "first"}, **options), ["first", "lunch"]),
        (pn.release(network, layer_names="numbers", **options), ["layer 1", "layer 2"]),
        (pn.release(pn.merge_layers(network), **options), ["merged"]),
        (pn.release(network, keep_layer_names=True, **options), ["Ada", "lunch"]),
    ]:
        assert contents(drawn)[0]["layers"] == layers
        assert (b"Ada" in drawn.to_bytes()) == ("Ada" in layers)
    with pytest.raises(pn.PrivNetError, match="in spite of"):
        pn.release(network, layer_names={"Ada": "Ada's own"}, **options)


def test_edges_follow_their_layer_through_renaming():
    network = pn.simulate_network(30, 12)
    drawn = pn.release(network, np.ones(30), allow_exact=True, layer_names="numbers")
    published = dict(
        zip(*[drawn.flipped.network.layers, drawn.flipped.network.edge_counts], strict=True)
    )
    assert tuple(published[drawn.layer_names[old]] for old in network.layers) == network.edge_counts
    assert list(drawn.layer_names.values()) != sorted(published)


@pytest.mark.parametrize(
    ("names", "message"),
    [
        ({"x": "y"}, 'no layer "x"'),
        ({"a": " "}, "is empty"),
        ({"a": "b"}, "2 layers"),
        ([], "dict"),
    ],
)
def test_a_bad_replacement_is_refused(names, message):
    with pytest.raises(pn.PrivNetError, match=message):
        pn.release(star("a", "b"), epsilon=1, layer_names=names)


@pytest.mark.parametrize("pseudonyms", [False, True])
def test_the_preview_holds_the_text_of_the_file(pseudonyms):
    options = {"epsilon": 1, "pseudonyms": pseudonyms, "layer_names": {"debt": "money"}}
    plan = pn.preview_release(star("lunch", "debt"), **options)
    manifest, _ = contents(pn.release(star("lunch", "debt"), **options))
    nodes = [re.sub("-[0-9a-f]{8}$", "", node) for node in manifest["nodes"]]
    assert (list(plan.nodes), list(plan.layers)) == (nodes, manifest["layers"])
    shown = " ".join(str(plan).split())
    people = ["p1 to p8"] if pseudonyms else manifest["nodes"]
    assert all(name in shown for name in manifest["layers"] + people)


def test_only_merge_layers_makes_a_release_say_that_it_was_merged():
    merged = pn.merge_layers(star("a", "b"))
    for network, names, is_merged in [
        (star("merged"), None, False),
        (star("a"), {"a": "merged"}, False),
        (pn.prepare(star("merged", "b"), layers=["merged"]), None, False),
        (merged, None, True),
        (merged, {"merged": "any tie"}, True),
        (replace(pn.prepare(merged, min_degree=1), node_list_leaks=()), None, True),
    ]:
        drawn = pn.release(network, epsilon=1, layer_names=names)
        assert drawn.guarantee.is_merged == is_merged
        assert ("were merged" in contents(drawn)[1]) == is_merged
        assert pn.read_release(io.BytesIO(drawn.to_bytes())).network.is_merged == is_merged
