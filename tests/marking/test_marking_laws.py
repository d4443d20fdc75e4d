from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog
from sympy import Matrix, eye, symbols

import exactlm
from exactlm.marking.feasibility import within_box


def matrices(height, width):
    entries = st.lists(st.integers(-3, 3), min_size=height * width, max_size=height * width)
    return entries.map(lambda values: Matrix(height, width, values))


deficient = st.builds(lambda b, c: b * c, matrices(3, 2), matrices(2, 4)).filter(lambda a: a.rank() == 2)
changes = matrices(2, 2)


@settings(max_examples=25)
@given(deficient, matrices(4, 3))
def test_an_inverse_is_right_exactly_when_aga_is_a(a, u):
    result, g = exactlm.ginv(a), a.pinv()
    member = g + (u - g * a * u * a * g) / 7
    assert result.check(member)
    assert result.check([[f"{float(x):.4f}" for x in row] for row in member.tolist()])
    assert result.check(member + u).correct == (a * u * a).is_zero_matrix


@settings(max_examples=25)
@given(deficient, changes)
def test_a_change_of_basis_is_right_exactly_when_it_is_nonsingular(a, change):
    vectors = Matrix.hstack(*a.nullspace()) * change
    assert exactlm.nullspace(a).check(vectors).correct == (change.det() != 0)


@settings(max_examples=25)
@given(deficient, matrices(4, 1), changes)
def test_a_general_solution_must_be_the_whole_set(a, x, change):
    free = Matrix.hstack(*a.nullspace()) * change * Matrix(symbols("s t"))
    result = exactlm.solve(a, a * x)
    assert result.check(x + free).correct == (change.rank() in (0, 2))
    assert not result.check(x + free + a.T * a * eye(4)[:, a.rref()[1][0]])


@settings(max_examples=25)
@given(deficient, changes)
def test_any_parametrisation_of_the_estimable_functions(a, change):
    form = a.rref()[0][:2, :].T * change * Matrix(symbols("c d"))
    assert exactlm.Model.from_design(a).estimable().check(form).correct == (change.det() != 0)


@settings(max_examples=25)
@given(deficient, matrices(3, 3))
def test_a_step_is_valid_exactly_when_it_keeps_the_row_space(a, e):
    assert exactlm.rref(a).check_steps([e * a, a.rref()[0]]).correct == ((e * a).rank() == 2)


@settings(max_examples=25)
@given(matrices(3, 3), matrices(3, 1))
def test_the_box_search_agrees_with_a_linear_programme(slopes, starts):
    rows = [[Fraction(int(x)) for x in row] for row in slopes.tolist()]
    found = within_box(rows, [Fraction(2 * int(x)) for x in starts], [Fraction(1)] * 6)
    limits = [1 - 2 * x for x in starts] + [1 + 2 * x for x in starts]
    oracle = linprog([0] * 3, slopes.col_join(-slopes).tolist(), limits, bounds=(-1, 1))
    assert (found is not None) == oracle.success
