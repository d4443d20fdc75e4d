import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import Matrix, symbols

import exactlm
from exactlm import Model
from tests.strategies import estimable_rows, models, rows_of, shaped


@given(models(), st.data())
def test_the_three_tests_agree_and_every_proof_verifies(model, data):
    fit = model.fit()
    row = data.draw(estimable_rows(model) | shaped(1, len(model.parameters), st.sampled_from([0, 0, 1, -1])))
    (verdict,) = model.estimable([list(row)]).functions
    by_system = exactlm.solve(fit.xtx, row.T).consistent
    by_h = row * exactlm.ginv(fit.xtx, method="moore-penrose").inverse * fit.xtx == row
    by_null_space = all((row * u)[0] == 0 for u in exactlm.nullspace(fit.design).basis)
    assert verdict.estimable == by_system == by_h == by_null_space
    if verdict.estimable:
        assert fit.xtx * verdict.z == row.T
    else:
        assert (fit.design * verdict.null_vector).is_zero_matrix and (row * verdict.null_vector)[0] != 0


@given(models())
def test_the_general_form_is_the_row_space_of_x(model):
    reduced = exactlm.rref(model.fit().design)
    assert rows_of(model.estimable().general_form) == reduced.rref[: reduced.rank, :]


def test_the_myostatin_condition():
    result = Model("y = group*time", "example:myostatin", classes="group,time").estimable()
    first, *rest = symbols("L1:7")
    assert result.conditions == {"L7": first - sum(rest)}
    assert "L1 − L2 − L3 − L4 − L5 − L6" in str(result) and "L₇ = L₁ − L₂ − L₃ − L₄ − L₅ − L₆" in str(result)


@pytest.mark.parametrize(
    ("formula", "counts", "function", "cause"),
    [
        ("~ a + b", "2 1 0; 1 1 0; 0 0 3", "a[1] - a[3]", "(a[1], a[2], b[1], b[2]), (a[3], b[3])"),
        ("~ a*b", "1 1; 1 0", "Intercept + a[2] + b[2]", "the cell a[2]:b[2], which is empty"),
        ("~ a*b", "1 1; 1 0", "a[1] - a[2] + (a[1]:b[1] + a[1]:b[2] - a[2]:b[1])/2", "a[2]:b[2]"),
    ],
)
def test_the_design_is_blamed_where_it_is_the_cause(formula, counts, function, cause):
    assert cause in Model.from_counts(formula, counts).estimable(function).functions[0].reason


def test_the_design_is_not_blamed_where_no_data_would_help():
    reason = Model.from_counts("~ a + b", "1 0; 0 1").estimable("a[1]").functions[0].reason
    assert "breaks the condition" in reason and "empty" not in reason


def test_symbolic_coefficients_get_conditions():
    model = Model.from_counts("~ a", levels="a=3")
    (verdict,) = model.estimable("0 c1 c2 c3").functions
    assert (verdict.estimable, verdict.conditions) == (None, (sum(symbols("c1:4")),))
    assert model.estimable("0, c, -c, 0").functions[0].z.T * model.fit(show="xtx").xtx == Matrix(
        [[0, "c", "-c", 0]]
    )
