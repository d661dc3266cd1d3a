import pytest

from tests.helpers.reading import load


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", "李娜 刘芳"),  # every byte pair of these is a Korean syllable too
        ("gbk", "张三 李四 王五"),
        ("gbk", "王 李"),
        ("cp1251", "Иван Анна"),
        ("cp1251", "ОЛЕГ ИННА"),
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
    ],
)
def test_a_few_names_are_enough_and_the_guess_is_told(encoding, names):
    first, *others = names.split()
    loaded = load(("source,target\n" + "".join(f"{first},{n}\n" for n in others)).encode(encoding))
    assert set(loaded.network.nodes) == set(names.split())
    assert "`encoding=`" in loaded.report.doubts[0]
