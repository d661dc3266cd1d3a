import pytest

from tests.helpers.reading import load, sure


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", "李娜 刘芳"),  # every byte pair of these is a Korean syllable too
        ("gbk", "张三 李四 王五"),
        ("gbk", "王 李"),
        ("cp1251", "Иван Анна"),
        ("cp1251", "маша петя"),
        ("cp949", "김민수 이영희"),
        ("cp932", "佐藤 鈴木"),
        ("big5", "陳怡君 林志豪"),
        ("cp1253", "Νίκος Μαρία"),
        ("cp1255", "דוד שרה"),
        ("cp1256", "محمد فاطمة"),
        ("cp1250", "Łukasz Małgorzata"),
        ("cp1250", "Jiří Černý Němcová"),
        ("cp1252", "Søren Kjær"),
        ("cp1252", "Conceição O’Neil"),
        ("cp1252", "hub Muñoz Peña"),
        ("mac_roman", "hub Renée François Agnès"),
    ],
)
def test_a_few_names_are_enough_and_the_guess_is_told(encoding, names):
    first, *others = names.split()
    loaded = load(("source,target\n" + "".join(f"{first},{n}\n" for n in others)).encode(encoding))
    assert set(loaded.network.nodes) == set(names.split())
    assert "`encoding=`" in loaded.report.doubts[0]


@pytest.mark.parametrize("encoding", ["mac_roman", "cp850", "cp1252"])
def test_a_stated_encoding_is_followed_without_a_doubt(encoding):
    network = sure("from,to\nJosé,Zoë\n".encode(encoding), encoding=encoding)
    assert network.nodes == ("José", "Zoë")


@pytest.mark.parametrize("name", ["Zoë", "+AGE-x", "~{AB~}"])
def test_utf8_is_known_however_late_its_first_odd_name(name):
    text = "from,to\n" + f"{'a' * 300},b\n" * 1000 + f"b,{name}\n"
    assert name in sure(text).nodes
