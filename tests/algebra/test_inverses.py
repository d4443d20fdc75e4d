from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import Matrix

import exactlm
from exactlm.algebra.kernel import Mat
from exactlm.algebra.projections import orthogonal_to
from tests.strategies import matrices, shaped

A = "2 4 2; 1 0 -1; 3 1 -2"


def conditions(a, g):
    return a * g * a == a, g * a * g == g, (a * g).is_symmetric(), (g * a).is_symmetric()


@given(matrices())
def test_every_minor_gives_a_conditional_inverse(a):
    rank = a.rank()
    minors = [
        (rows, columns)
        for rows in combinations(range(a.rows), rank)
        for columns in combinations(range(a.cols), rank)
        if a.extract(list(rows), list(columns)).det() != 0
    ]
    listed = exactlm.ginv(a, all=True).inverses
    assert [(one.rows, one.columns) for one in listed] == minors
    assert all(a * one.inverse * a == a for one in listed)
    assert exactlm.ginv(a, rows=minors[-1][0], columns=minors[-1][1]).inverse == listed[-1].inverse


@given(matrices(), st.sampled_from(["minor", "sweep", "moore-penrose"]))
def test_the_penrose_conditions_are_reported_truly(a, method):
    result = exactlm.ginv(a, method=method)
    assert result.penrose == conditions(a, result.inverse)
    assert all(result.penrose[: 4 if method == "moore-penrose" else 2])


@given(matrices(), st.data())
def test_an_inverse_of_each_possible_rank(a, data):
    rank = data.draw(st.integers(a.rank(), min(a.shape)))
    g = exactlm.ginv(a, rank=rank).inverse
    assert (a * g * a, g.rank()) == (a, rank)


@given(matrices(most=3))
def test_the_general_inverse_is_all_of_them(a):
    result = exactlm.ginv(a, general=True)
    g = result.inverse
    assert (a * g * a).expand() == a
    free = sorted(g.free_symbols, key=str)
    dimension = g.reshape(len(g), 1).jacobian(free).rank() if free else 0
    assert dimension == a.rows * a.cols - a.rank() ** 2
    gaps = (g * a * g - g, a * g - (a * g).T, g * a - (g * a).T)
    assert result.penrose[1:] == tuple(all(entry == 0 for entry in gap.expand()) for gap in gaps)


@given(matrices(), st.data())
def test_the_general_solution_gives_every_solution_and_nothing_else(a, data):
    x = data.draw(shaped(a.cols, 1))
    result = exactlm.solve(a, a * x)
    assert result.consistent and result.witness is None
    assert a * result.particular == (a * result.general).expand() == a * x
    assert result.general.subs({f"z{j + 1}": value for j, value in enumerate(x)}) == x


@given(matrices(), st.data())
def test_consistency_is_decided_by_rank_and_proved(a, data):
    g = data.draw(shaped(a.rows, data.draw(st.integers(1, 2))))
    result = exactlm.solve(a, g)
    assert (result.rank, result.augmented_rank) == (a.rank(), a.row_join(g).rank())
    assert result.consistent == (result.rank == result.augmented_rank)
    if result.consistent:
        assert (a * result.general).expand() == g
    else:
        assert (result.witness.T * a).is_zero_matrix and not (result.witness.T * g).is_zero_matrix


@given(matrices())
def test_null_spaces_and_projections(a):
    assert list(exactlm.nullspace(a).basis) == a.nullspace()
    assert list(exactlm.nullspace(a, left=True).basis) == a.T.nullspace()
    p = exactlm.project(a).projection
    assert (p.T, p * p, p * a, p.trace()) == (p, p, a, a.rank())


def test_sweeping_stays_on_the_diagonal_where_it_can():
    assert exactlm.ginv("0 1; 0 2", method="sweep").inverse == Matrix([[0, 0], [0, "1/2"]])
    assert exactlm.ginv("0 1; 1 0", method="sweep").inverse == Matrix([[0, 1], [1, 0]])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rows": [0], "columns": [0]}, r"rank 2\nHint: rows 1,2 and columns 1,2 would work"),
        ({"rows": [0, 5]}, "no row 6"),
        ({"columns": [1, 1]}, "column twice"),
        ({"rank": 1}, "between 2 and 3"),
        ({"method": "sweep", "rows": [0, 1]}, "cannot be used together"),
        ({"method": "swep"}, "did you mean sweep"),
    ],
)
def test_an_impossible_request_says_why(options, message):
    with pytest.raises(exactlm.InputError, match=message):
        exactlm.ginv(A, **options)


def test_a_singular_minor_names_one_that_works():
    with pytest.raises(exactlm.InputError, match=r"(?s)singular.*rows 1,3 and columns 1,2"):
        exactlm.ginv("1 2 3; 2 4 6; 1 0 1", rows=[0, 1], columns=[0, 1])


def test_a_rounded_entry_gets_a_note_only_where_it_changes_the_rank():
    assert "0.33333 at (2, 1) for 1/3" in exactlm.rref("1 3; 0.33333 1").notes[0]
    assert exactlm.rref("1 2; 0.33333 1").notes == ()
    assert "augmented" in exactlm.solve("3; 1", "1 0.33333").notes[0]


@given(matrices(5), st.data())
def test_projecting_through_the_complement_equals_the_plain_projection(a, data):
    spare = a.extract(list(a.T.rref()[1]), list(range(a.cols)))
    rows = data.draw(shaped(2, a.cols))
    plain = rows - rows * a.pinv() * a
    assert orthogonal_to(Mat.from_sympy(rows), Mat.from_sympy(spare)).to_sympy() == plain
