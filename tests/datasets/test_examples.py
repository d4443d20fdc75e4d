from fractions import Fraction
from pathlib import Path

import pytest

from exactlm import datasets
from exactlm.datasets import EXAMPLES
from exactlm.errors import InputError
from exactlm.read.tables import open_table

FOLDER = Path(datasets.__file__).parent


@pytest.mark.parametrize(
    ("name", "rows", "column", "total"),
    [
        ("capsule", 4, "time", "162.1"),
        ("carbon", 9, "removed", "303.3"),
        ("engine", 18, "gas", "138.39"),
        ("maths", 30, "maths.y", "2558"),
        ("mtcars", 32, "mpg", "642.9"),
        ("myostatin", 24, "y", "129.685"),
    ],
)
def test_an_example_is_whole_and_clean(name, rows, column, total):
    table = open_table(f"example:{name}")
    (batch,) = table.batches([], [column])
    numerators, denominator = batch.numbers[0]
    assert (batch.size, batch.dropped, table.notes) == (rows, 0, [])
    assert Fraction(sum(numerators), denominator) == Fraction(total)


def test_every_file_is_listed_and_credited():
    readme = (FOLDER / "README.md").read_text(encoding="utf-8")
    assert {example.path for example in EXAMPLES.values()} == set(FOLDER.glob("*.csv"))
    for name, example in EXAMPLES.items():
        assert example.description
        assert f"`{name}`" in readme
        assert ("reconstructed" in example.credit) == (name in ("engine", "maths"))


def test_an_unknown_example_gets_the_nearest():
    with pytest.raises(InputError, match="did you mean myostatin"):
        open_table("example:myostatine")
