"""The homework's solutions run, and its checks catch the usual mistakes."""

import json

import pytest

from privnet_tools.support.locations import DASHBOARD


def cells_of(path):
    return json.loads((DASHBOARD / path).read_text(encoding="utf-8"))["cells"]


HOMEWORK = cells_of("assets/homework.ipynb")
SOLUTIONS = cells_of("docs/homework-solutions.ipynb")


def code_of(cells):
    return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]


@pytest.fixture(scope="module")
def solved():
    names = {}
    for code in code_of(SOLUTIONS):
        exec(code, names)
    return names


def test_the_solutions_pass_their_checks_and_bear_out_the_written_answers(solved):
    assert solved["whole"] < 0.05 and solved["alike"] < 0.05
    assert min(solved["not_debiased"], solved["not_normalised"]) > 0.2
    assert solved["error"](solved["network"], [0.6] * 400, debias=lambda M, f: M) < 0.05


def test_the_homework_is_the_solutions_without_the_answers():
    for given, solution in zip(HOMEWORK, SOLUTIONS, strict=True):
        is_exercise = "exercise" in given["metadata"].get("tags", ())
        assert (given != solution) == is_exercise
        assert not is_exercise or "Your turn" in "".join(given["source"])


@pytest.mark.parametrize(
    ("name", "mistake", "hint"),
    [
        ("my_debias", "lambda M, f: M - (1 - np.outer(f, f))[:, :, None] / 2", "diagonal"),
        ("my_debias", "lambda M, f: M", "Not yet"),
        ("my_unit_rows", "lambda U: U / np.linalg.norm(U, axis=0)", "or the columns"),
        ("my_unit_rows", "lambda U: pn.unit_rows(U) + (U == 0)", "stay zero"),
    ],
)
def test_a_mistake_gets_its_hint(solved, name, mistake, hint):
    check = next(code for code in code_of(HOMEWORK) if f"np.asarray({name}(" in code)
    with pytest.raises(AssertionError, match=hint):
        exec(f"{name} = {mistake}\n{check}", dict(solved))
