from hypothesis import given

from exactlm.algebra.elimination import Operation, eliminate
from exactlm.algebra.inverses import inverse_from_minor
from exactlm.algebra.kernel import Mat
from exactlm.algebra.sweep import sweep_minor, sweeps
from tests.strategies import matrices, shaped


def operations(rows):
    return [operation for stage in eliminate(Mat.of(rows)) for operation in stage.operations]


@given(matrices(5) | shaped(4, 4))
def test_it_ends_at_the_rref_and_no_operation_is_idle(matrix):
    a = before = Mat.from_sympy(matrix)
    for stage in eliminate(a):
        assert stage.after != before or stage.purpose == "swap"
        assert all(
            operation.factor != (1 if operation.kind == "scale" else 0) for operation in stage.operations
        )
        before = stage.after
    assert before == a.rref


def test_a_row_with_one_is_taken_first():
    assert operations([[2, 4], [3, 1], [-1, 5]])[0] == Operation("swap", 0, 2)


def test_fractions_are_put_off():
    stages = list(eliminate(Mat.of([[6, 4, 1], [9, 7, 2], [15, 3, 5]])))
    assert all(value.is_Integer for stage in stages for value in stage.after.values())


@given(matrices())
def test_sweeping_reaches_the_inverse_of_its_minor(matrix):
    a = Mat.from_sympy(matrix)
    turns = list(sweeps(a))
    pivots = [(row, column) for column, row, _ in turns if row is not None]
    g = inverse_from_minor(a, sweep_minor(a))
    assert len(pivots) == a.rank
    assert all(turns[-1].tableau[i, m] == g[j, k] for i, j in pivots for k, m in pivots)
