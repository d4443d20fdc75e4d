from contextlib import contextmanager
from unittest import mock

import pytest
from hypothesis import assume, example, given
from hypothesis import strategies as st
from sympy import Matrix, Pow, cancel, exp, expand, simplify, sqrt, symbols

from exactlm.algebra.kernel import Mat, accelerator, fields, forms, is_zero, tidy
from exactlm.algebra.symmetric import PositiveDefinite, is_positive_definite
from exactlm.errors import InputError, LimitError
from tests.strategies import matrices, shaped

a, b, k, n1, n2, n3, m1, m2, m3 = symbols("a b k n1 n2 n3 m1 m2 m3")
n = n1 + n2 + n3


@contextmanager
def without_flint():
    def forget():
        fields._field.cache_clear()
        forms._best_form.cache_clear()

    forget()
    with mock.patch.object(accelerator, "available", False):
        yield
    forget()


def everything(matrix):
    m = Mat.from_sympy(matrix)
    gram = m @ m.T + Mat.identity(m.height)
    return m.rref.to_sympy(), m.pivots, gram.to_sympy(), gram.solve(m).to_sympy(), gram.determinant()


@given(matrices(most=12))
def test_flint_and_domain_matrix_agree(matrix):
    accelerated = everything(matrix)
    with without_flint():
        assert everything(matrix) == accelerated


@given(shaped(2, 3, st.sampled_from([0, 1, -2, a, b, a - b, a * b, 1 / a])))
def test_they_agree_on_symbols(matrix):
    accelerated = everything(matrix)
    with without_flint():
        plain = everything(matrix)
    assert plain[1] == accelerated[1]
    for index in (0, 2, 3):
        assert Mat.from_sympy(plain[index]) == Mat.from_sympy(accelerated[index])
    assert is_zero(plain[4] - accelerated[4])


@given(matrices())
def test_the_kernel_agrees_with_sympy(matrix):
    reduced, pivots, gram, solved, determinant = everything(matrix)
    assert (reduced, pivots) == matrix.rref()
    assert (gram * solved, determinant) == (matrix, gram.det())


@given(shaped(6, 6, st.sampled_from([0, 0, 0, 0, 1, 2])), shaped(6, 2))
def test_absorbing_a_diagonal_block_equals_a_plain_solve(root, right):
    m = Mat.from_sympy(root.T * root) + Mat.identity(6)
    solver = PositiveDefinite(m)
    assert solver.solve(Mat.from_sympy(right)) == m.solve(Mat.from_sympy(right))
    assert solver.inverse_diagonal.values() == list(m.inverse().to_sympy().diagonal())


@given(shaped(4, 4), st.integers(-3, 3))
def test_positive_definite_is_sylvesters_criterion(root, shift):
    m = root.T * root + shift * Matrix.eye(4)
    assert is_positive_definite(Mat.from_sympy(m)) == all(m[:size, :size].det() > 0 for size in range(1, 5))


@pytest.mark.parametrize(
    "zero",
    [
        sqrt(3 + 2 * sqrt(2)) - 1 - sqrt(2),
        sqrt(2 + sqrt(2)) * sqrt(2 - sqrt(2)) - sqrt(2),
        1 / (sqrt(3) - sqrt(2)) - sqrt(3) - sqrt(2),
        (a**2 - 2) / (a - sqrt(2)) - a - sqrt(2),
        (sqrt(a) + 1) * (sqrt(a) - 1) - a + 1,
    ],
)
def test_a_zero_in_disguise_is_found(zero):
    assert tidy(zero) == 0
    assert not is_zero(zero + sqrt(2) / 10**40)


def test_roots_that_sympy_merges_stay_in_the_field():
    product = Mat.of([[sqrt(2)]]) @ Mat.of([[sqrt(3)]]) @ Mat.of([[a]])
    assert product[0, 0] == sqrt(6) * a


@pytest.mark.parametrize(
    "form",
    [
        1 / n1 + 1 / n2,
        1 / n1 - 1 / n,
        1 / (n1 + n2) + 1 / (a + b),
        m1 - (n1 * m1 + n2 * m2 + n3 * m3) / n,
        (n1 * m1 + n2 * m2) / (n1 + n2),
        n1 * n2 * (m1 - m2) ** 2 / (n1 + n2),
        ((n1 - 1) * m1**2 + (n2 - 1) * m2**2) / (n1 + n2 - 2),
        (n1 * n2 * (m1 - m2) ** 2 + n1 * n3 * (m1 - m3) ** 2 + n2 * n3 * (m2 - m3) ** 2) / n,
        2 - 2 * k,
    ],
)
def test_formulas_come_out_as_a_person_writes_them(form):
    top, bottom = form.as_numer_denom()
    assert tidy(expand(top * (k + 1)) / expand(bottom * (k + 1))) == form


@given(
    st.lists(
        st.sampled_from([n1, n2, m1, m2, n1 + n2, m1 - m2, n1 * m1 + n2 * m2, k - 3]), min_size=5, max_size=5
    )
)
def test_the_chosen_form_has_the_same_value(parts):
    value = parts[0] / parts[1] - parts[2] * parts[3] / parts[4]
    assert simplify(tidy(value) - value) == 0


@given(shaped(2, 2, st.sampled_from([a, b, k, a * b, b * k, a + b, k**2 - 1, 1])))
@example(Matrix([[a, a * b], [a + b, a]]))
@example(Matrix([[b * k, b], [b, k**2 - 1]]))
def test_the_chosen_form_divides_by_nothing_new(matrix):
    assume(matrix.det() != 0)
    for entry in Mat.from_sympy(matrix).inverse().values():
        divisors = [power.base for power in entry.atoms(Pow) if power.exp < 0]
        assert all(cancel(matrix.det() / divisor).is_polynomial() for divisor in divisors)


def test_what_has_no_zero_test_is_refused():
    with pytest.raises(InputError, match="no test for zero"):
        Mat.of([[exp(a)]])


def test_runaway_symbolic_work_is_refused():
    with pytest.raises(LimitError, match="terms in a polynomial"):
        Mat.from_sympy(Matrix(9, 9, symbols("x:81"))).inverse()
    with pytest.raises(LimitError, match="number field"):
        Mat.of([[sqrt(p) for p in (2, 3, 5, 7, 11, 13)]])
