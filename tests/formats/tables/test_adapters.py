"""Where a tool defines what a row or a column means, the network follows that definition."""

import csv
import io

import pandas as pd
import pytest

import privnet_core as pn
from tests.helpers.reading import load, sure, ties, workbook

NAMES = ["Ann", "Bo", "Cy", "Di", "Ed"]
CHOSEN = {"Ann": ["Bo", "Cy"], "Bo": ["Cy"], "Cy": ["Di"], "Di": ["Ed", "Bo"], "Ed": []}
TRUTH = {"Ann-Bo", "Ann-Cy", "Bo-Cy", "Cy-Di", "Di-Ed", "Bo-Di"}


def text(rows):
    csv.writer(stream := io.StringIO()).writerows(rows)
    return stream.getvalue()


def only_layer(network, nodes=NAMES):
    assert sorted(network.nodes) == nodes
    (found,) = ties(network).values()
    return found


def qualtrics(real, false, channel="anonymous"):
    names = ["StartDate", "Status", "ResponseId", "DistributionChannel", "Q1", "Q2"]
    questions = ["Start Date", "Response Type", "Response ID", "Channel", "Your name", "Friends?"]
    ids = ["startDate", "status", "_recordId", "distributionChannel", "QID1_TEXT", "QID2"]
    rows = [["2026-03-01", real, f"R_{n}", "qr", n, ",".join(CHOSEN[n])] for n in NAMES]
    rows.insert(2, ["2026-03-01", false, "R_x", channel, "Tester", "Ann,Ed"])
    return [names, questions, [f'{{"ImportId":"{id}"}}' for id in ids], *rows]


@pytest.mark.parametrize(
    ("real", "false", "cause"),
    [
        ("IP Address", "Survey Preview", "preview"),
        ("Imported", "Survey Test", "test"),
        ("Offline", "Imported Spam", "spam"),
        *zip(
            [0, 4, 16, 0, 0, 32],
            [1, 2, 17, 8, "12.0", 40],
            ["preview", "test", "preview", "spam", "spam", "spam"],
            strict=True,
        ),
    ],
)
def test_qualtrics_previews_tests_and_spam_are_no_responses(real, false, cause):
    loaded = load(text(qualtrics(real, false)))
    assert only_layer(loaded.network) == TRUTH and loaded.report.doubts == []
    assert any("line 6: left out" in note and f"1 {cause}" in note for note in loaded.report.notes)


def test_qualtrics_in_its_other_forms():
    names, questions, ids, *rows = qualtrics(0, 1)
    legacy = [["V1", "V2", "V3", "V4", "Q1", "Q2"], [*names[:4], *questions[4:]], *rows]
    trimmed = [[row[1], *row[4:]] for row in qualtrics("IP Address", "Survey Preview")]
    forms = [
        workbook({"Sheet0": [names, questions, *rows]}),
        text([names, *rows]),
        text(legacy),
        text(trimmed),
        text(trimmed[:1] + trimmed[3:]),
        text(qualtrics("Adresse IP", "Aperçu", channel="preview")),
    ]
    for form in forms:
        assert only_layer(sure(form, source="Q1", nominations=["Q2"])) == TRUTH
    frame = pd.read_csv(io.StringIO(text([names, questions, ids, *rows])))
    assert only_layer(pn.from_pandas(frame)) == TRUTH


def test_a_status_that_is_not_qualtrics_own_drops_nobody():
    assert len(ties(sure("from,to,status\na,b,Spam\nb,c,1\n", layer=False))["net"]) == 2
    ids = [f'{{"ImportId":"QID{i}"}}' for i in range(3)]
    rows = [[n, 1, ",".join(CHOSEN[n])] for n in NAMES]
    survey = [["Q1", "Status", "Q2"], ["Your name", "Your status?", "Friends?"], ids, *rows]
    assert only_layer(sure(text(survey))) == TRUTH


@pytest.mark.parametrize("is_split", [True, False])
def test_qualtrics_display_order_names_nobody(is_split):
    names = ["Q1", *(f"Q2_{i}" for i in range(5))]
    questions = ["Your name", *(f"Who are your friends? - {n}" for n in NAMES)]
    rows = [[n, *(other * (other in CHOSEN[n]) for other in NAMES)] for n in NAMES]
    if is_split:
        names += [f"Q2_DO_{i}" for i in range(5)]
        questions += [f"Who are your friends? - Display Order - {n}" for n in NAMES]
        rows = [[*row, *((i + j) % 5 + 1 for j in range(5))] for i, row in enumerate(rows)]
    else:
        names, questions = [*names, "Q2_DO"], [*questions, "Who are your friends? - Display Order"]
        rows = [[*row, "|".join(NAMES[i:] + NAMES[:i])] for i, row in enumerate(rows)]
    loaded = load(text([names, questions, *rows]))
    assert ties(loaded.network) == {"Who are your friends?": TRUTH} and not loaded.report.doubts
    assert any("display-order" in note for note in loaded.report.notes)


def redcap_labels(extra, names=NAMES):
    header = ["Record ID", *(f"Friends (choice={n})" for n in [*names, *extra])]
    ticks = [[o in CHOSEN.get(n, ()) for o in names] + [n == "Ed"] * len(extra) for n in names]
    rows = [
        [n, *("Checked" if t else "Unchecked" for t in row)]
        for n, row in zip(names, ticks, strict=True)
    ]
    return text([header, *rows])


def test_redcap_missing_data_choices_are_no_people():
    loaded = load(redcap_labels(["Unknown", "Not asked", "Masked (MSK)", "Don't know"]))
    assert only_layer(loaded.network) == TRUTH and loaded.report.doubts == []
    assert any('"Unknown", "Not asked"' in note for note in loaded.report.notes)
    assert "Masked" in load(redcap_labels(["Masked"]), missing=False).network.nodes


def test_redcap_keeps_a_person_who_is_called_like_a_code():
    assert "Trace" in sure(redcap_labels([], [*NAMES, "Trace"])).nodes
    assert "If that is a person" in load(redcap_labels(["Trace"])).report.doubts[0]


def test_redcap_codes_in_a_raw_export():
    choices = [*"123456", "unk", "nask", "_99", "999"]
    rows = [
        [i, *(int(c == str(i + 1) or not c.isdecimal() or c == "999") for c in choices)]
        for i in range(1, 6)
    ]
    network = sure(text([["record_id", *(f"friend___{c}" for c in choices)], *rows]))
    assert only_layer(network, list("123456")) == {"1-2", "2-3", "3-4", "4-5", "5-6"}


def test_redcap_codes_among_typed_names():
    rows = [[n, *[*CHOSEN[n], "UNK", "NASK"][:2], "Lab" if n < "D" else "Other"] for n in NAMES]
    network = sure(text([["record_id", "friend_1", "friend_2", "site"], *rows]), groups="site")
    assert only_layer(network) == TRUTH and set(network.groups) == {"Lab", "Other"}


def test_statnet_names_and_missing_edges():
    nodes = "".join(f'node [ id {i} vertexnames "{n}" na 0 ] ' for i, n in enumerate(NAMES[:3]))
    edges = "edge [ source 0 target 1 na 0 ] edge [ source 1 target 2 na 1 ]"
    loaded = load({"a.gml": f"graph [\n{nodes}{edges} ]", "p.csv": "ID,group\nCy,y\nBo,x\nAnn,x\n"})
    assert ties(loaded.network) == {"a": {"Ann-Bo"}} and loaded.report.doubts == []
    assert loaded.network.groups.tolist() == ["x", "x", "y"]
    assert any("1 edge(s) that statnet marks as missing" in note for note in loaded.report.notes)


def test_statnet_tables():
    files = {
        "edges.csv": "V1,V2,na\n1,2,FALSE\n2,3,FALSE\n1,3,TRUE\n",
        "vertexes.csv": "intergraph_id,na,vertex.names\n1,FALSE,Ann\n2,FALSE,Bo\n3,FALSE,Cy\n",
    }
    assert ties(load(files).network) == {"edges": {"Ann-Bo", "Bo-Cy"}}
