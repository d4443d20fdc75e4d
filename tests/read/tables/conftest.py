from fractions import Fraction
from typing import NamedTuple

import pytest
import sympy

from exactlm.read.tables import TableOptions, open_table


class Contents(NamedTuple):
    columns: dict
    dropped: int
    notes: list


def _contents(source, factors=(), **options):
    """Every column of a table: numbers as Fractions, and text columns and `factors` as levels."""
    table = open_table(source, TableOptions(**options))
    labelled = [name for name in table.names if name in factors or not table.is_numeric(name)]
    numeric = [name for name in table.names if name not in labelled]
    columns, dropped = {name: [] for name in table.names}, 0
    for batch in table.batches(labelled, numeric):
        dropped += batch.dropped
        for name, levels in zip(labelled, batch.levels, strict=True):
            columns[name] += levels
        for name, (numerators, denominator) in zip(numeric, batch.numbers, strict=True):
            columns[name] += [
                top if isinstance(top, sympy.Expr) else Fraction(top, denominator) for top in numerators
            ]
    return Contents(columns, dropped, table.notes)


@pytest.fixture(scope="session")
def contents():
    return _contents


@pytest.fixture(scope="session")
def saved(tmp_path_factory):
    """Write text or bytes to d.csv, and give its path."""
    path = tmp_path_factory.mktemp("table") / "d.csv"

    def save(data):
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return path

    return save
