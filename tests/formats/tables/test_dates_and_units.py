import pytest

import privnet_core as pn
from tests.helpers.reading import load, sure, ties, workbook

DAYS = {"2026-03-01": {"a-b", "b-c"}, "2026-03-02": {"a-c"}}  # 46082 and 46083 in a spreadsheet


@pytest.mark.parametrize(
    "text",
    [
        "date,from,to\n46082,a,b\n46082,b,c\n46083,c,a\n",
        "timestamp,from,to\n46082.25,a,b\n46082.99,b,c\n46083.01,c,a\n",
        "time;from;to\n46082,25;a;b\n46082,5;b;c\n46083,5;c;a\n",
        "date,time,from,to\n46082,0.25,a,b\n46082,0.5,b,c\n46083,0.5,c,a\n",
        workbook({"log": [["Date", "from", "to"], [46082, *"ab"], [46082, *"bc"], [46083, *"ca"]]}),
    ],
    ids=["days", "fractions", "commas", "two columns", "workbook"],
)
def test_serial_dates_are_dates(text):
    assert ties(sure(text, period="day")) == DAYS
    assert sure(text, period="month").layers == ("2026-03",)


def test_a_fraction_of_a_day_is_a_time_of_day():
    text = "date,time,from,to\n46082,0.375,a,b\n46082,0.4,b,c\n46082,0.75,c,a\n"
    assert sure(text, period="hour").layers == ("2026-03-01 09:00", "2026-03-01 18:00")


def test_a_bare_period_counts_serial_days():
    network = sure("date,from,to\n46081,a,b\n46083,b,c\n46090,c,a\n", period=7)
    assert list(ties(network).values()) == [{"a-b", "b-c"}, {"a-c"}]


def test_a_sensors_seconds_in_the_same_range_stay_seconds():
    rows = "".join(f"{43200 + 20 * i},p{i % 3},p{i % 3 + 1}\n" for i in range(0, 183, 7))
    assert sure("time,i,j\n" + rows, period="hour").layers == ("hour 13", "hour 14")
    unclear = load("time,i,j\n43201,a,b\n43204,b,c\n", period="hour")
    assert "If they count seconds" in unclear.report.doubts[0]


LOG = "date,from,to,relation\n2026-03-01,a,b,{}\n2026-03-01,b,c,groom\n2026-03-02,c,a,{}\n"


@pytest.mark.parametrize("period", [None, "day"])
@pytest.mark.parametrize("cells", [("groom.", "play"), ("play", "groom."), ("play", "Groom")])
def test_a_slip_in_a_layers_name_is_one_doubt_with_or_without_periods(cells, period):
    (doubt,) = load(LOG.format(*cells), period=period).report.doubts
    assert '"groom"' in doubt and "differ only" in doubt


def test_several_relations_in_a_cell_are_each_in_its_period():
    assert ties(sure(LOG.format("groom;play", "play"), period="day")) == {
        "groom 2026-03-01": {"a-b", "b-c"},
        "play 2026-03-01": {"a-b"},
        "play 2026-03-02": {"a-c"},
    }


@pytest.mark.parametrize(
    "units", ["id,id,minutes", ",,(min)", "-,-,s", "[name],[name],m/s", "text,text,"]
)
def test_a_row_of_units_is_skipped_and_named(units):
    loaded = load(f"from,to,weight\n{units}\nann,bo,3\nbo,cy,4\n")
    assert ties(loaded.network) == {"net": {"ann-bo", "bo-cy"}} and loaded.network.n_nodes == 3
    assert any("line 2" in s and "units" in s for s in loaded.report.notes + loaded.report.doubts)


def test_people_who_are_called_like_units_stay():
    assert ties(sure("from,to\nm,s\na,b\nb,c\n")) == {"net": {"m-s", "a-b", "b-c"}}
    assert "Min" in sure("from,to,weight\nMin,Day,2\nann,bo,3\nbo,cy,1\n").nodes


@pytest.mark.parametrize("units", [",,°C", "animal,animal,bouts", "Units:,,1/h"])
def test_an_unknown_unit_above_numbers_is_named(units):
    loaded = load(f"from,to,weight\n{units}\na,b,3\nb,c,4\nc,d,1\na,d,2\n")
    assert loaded.network.nodes == tuple("abcd") and loaded.network.edge_counts == (4,)
    assert "as a row of units" in loaded.report.doubts[0]


def test_one_value_in_words_is_no_row_of_units():
    assert "work" in sure("from,to,layer\nx,y,work\na,b,1\na,c,1\nb,c,2\nc,d,2\n").layers
    edges, rest = "from,to\nb,c\nd,e\n", "".join(f"{name},0.5\n" for name in "bcde")
    assert "a" in sure({"e.csv": edges, "nodes.csv": "id,height\na,tall\n" + rest}).nodes
    with pytest.raises(pn.PrivNetError, match="private"):
        load(
            {
                "e.csv": edges,
                "nodes.csv": "preference,id\nprivate,a\n" + "0.5,b\n0.5,c\n0.5,d\n0.5,e\n",
            }
        )
