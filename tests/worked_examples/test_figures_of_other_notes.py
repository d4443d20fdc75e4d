"""The figures of the notes on Gauss-Markov theory, myostatin and generalized inverses, and of our own examples."""

from sympy import Matrix, diag, eye, ones, simplify, symbols, zeros

from tests.worked_examples.figures import coefficients, matrix, printed, residuals, solution, summary


def test_null_spaces(example):
    e = example("null_spaces")
    assert [f.estimable for f in e.verdicts.functions] == [True, False]
    assert list(e.verdicts.functions[1].null_vector) == [-1, 1, 1, 1]
    assert e.echelon[:5, :] == matrix(
        "1 0 0 0 1 0 1; 0 1 0 0 -1 0 0; 0 0 1 0 -1 0 0; 0 0 0 1 -1 0 0; 0 0 0 0 0 1 -1"
    )
    u, v = e.null.basis
    assert matrix("-2 1 1 1 1 1 1; -1 1 1 1 1 0 0") == Matrix.hstack(u + v, u).T
    assert [f.estimable for f in e.block_verdicts.functions] == [False, False, True]
    assert not e.impossible.consistent
    assert matrix("1/2 1/2 0 0 0 0 0 0") == e.possible.particular.T


def test_side_conditions(example):
    """The notes solve with unrounded responses, so figures agree only to the responses' printed decimals."""
    e = example("side_conditions")
    printed(e.one_way_fit.xty, "34.211448 6.819083 12.412756 14.979609")
    printed(e.one_way_fit.solution, "3.7449022 -2.0401315 -0.6417132 0.0000000", slack=1)
    printed(e.blocks_fit.xty, "34.204098 6.478887 8.809546 10.936045 7.979621 15.372736 18.831362", slack=1)
    printed(
        e.blocks_fit.solution, "4.422139 -0.750367 0.414962 1.478212 0.000000 -0.864657 0.000000", slack=1
    )


def glm(fit, text):
    """The head of PROC GLM's output."""
    sums = [fit.df_model, fit.ss_model, fit.df_error, fit.ss_error, fit.s2, fit.ss_total]
    printed([*sums, fit.r_squared, fit.cv, fit.s, fit.mean], text)


def test_myostatin_cells(example):
    e = example("myostatin")
    glm(e.sweep, "5 23.12640221 18 10.37454375 0.57636354 33.50094596 0.690321 14.04979 0.759186 5.403542")
    solution(
        e.sweep,
        """
        3.777750000 0.37959305 9.95 .       3.184250000 0.53682564 5.93 .       1.673000000 0.53682564 3.12 0.0060
        1.133500000 0.53682564 2.11 0.0490  2.290500000 0.53682564 4.27 0.0005  1.473500000 . 2.74 0.0133""",
    )
    printed(e.penrose.solution, "4.6316071 2.3303929 0.8191429 0.2796429 1.4366429 0.6196429 -0.853857")
    printed([e.penrose.fitted[0], e.penrose.fitted[-1]], "6.962 3.77775")
    solution(
        e.as_in_r,
        """
        6.9620 0.3796 18.341 4.27e-13  -1.5113 0.5368 -2.815 0.01146  -2.0508 0.5368 -3.820 0.00125
        -0.8938 0.5368 -1.665 0.11325  -1.7108 0.5368 -3.187 0.00511  -3.1843 0.5368 -5.932 1.30e-05""",
    )
    residuals(e.as_in_r, "-0.8193 -0.5470 -0.1629 0.2788 1.5862")
    summary(e.as_in_r, "0.7592 0.6903 0.6043 8.025 0.0003960")
    solution(
        e.two_way,
        """
        3.777750000 0.37959305 9.952 9.62e-09    1.133500000 0.53682564 2.111 0.048975
        2.290500000 0.53682564 4.267 0.000464    1.473500000 0.53682564 2.745 0.013318
        -0.239750000 0.75918610 -0.316 0.755788  -0.934000000 0.75918610 -1.230 0.234435""",
    )
    solution(
        e.cell_means,
        """
        6.9620 0.3796 18.341 4.27e-13  5.4507 0.3796 14.359 2.67e-11  4.9112 0.3796 12.938 1.49e-10
        6.0682 0.3796 15.986 4.42e-12  5.2513 0.3796 13.834 4.95e-11  3.7778 0.3796 9.952 9.62e-09""",
    )


def test_myostatin_estimable_functions(example):
    e, (first, *rest) = example("myostatin"), symbols("L1:7")
    null = Matrix([1, -1, -1, -1, -1, -1, -1])
    assert e.form.conditions == {"L7": first - sum(rest)}
    assert e.sweep.h == eye(6).row_join(null[:6, :]).col_join(zeros(1, 7))
    assert 7 * e.penrose.h == 7 * eye(7) - null * null.T
    assert [f.estimable for f in e.estimates.functions] == [True, True, True, True, False]


def test_myostatin_lines(example):
    e = example("myostatin")
    glm(
        e.lines_in_sas,
        "3 22.20954200 20 11.29140396 0.56457020 33.50094596 0.662953 13.90530 0.751379 5.403542",
    )
    solution(
        e.lines_in_sas,
        """7.322916667 0.57387509 12.76 .        0.502500000 0.81158193 0.62 0.5428
                                -0.047718750 0.01106886 -4.31 0.0003  0.004994792 0.01565373 0.32 0.7530""",
    )
    coefficients(
        e.lines_in_r,
        """7.825417 0.573875 13.636 1.38e-11   -0.502500 0.811582 -0.619 0.542799
                                  -0.042724 0.011069 -3.860 0.000976  -0.004995 0.015654 -0.319 0.752974""",
    )
    residuals(e.lines_in_r, "-0.8112 -0.5235 -0.1934 0.3888 1.5796")
    summary(e.lines_in_r, "0.7514 0.663 0.6124 13.11 5.829e-05")


def test_four_solutions(example):
    e = example("four_solutions")
    (n1, n2, n3), (y1, y2, y3) = symbols("n1:4"), symbols("ybar1:4")
    n = n1 + n2 + n3
    grand = (n1 * y1 + n2 * y2 + n3 * y3) / n
    b = Matrix([[1, -1, -1, 0], [-1, (n1 + n3) / n1, 1, 0], [-1, 1, (n2 + n3) / n2, 0], [0, 0, 0, 0]]) / n3
    c = Matrix([[1, 0, -1, -1], [0, 0, 0, 0], [-1, 0, (n1 + n2) / n2, 1], [-1, 0, 1, (n1 + n3) / n3]]) / n1
    a = diag(0, 1 / n1, 1 / n2, 1 / n3)
    d = a + matrix("2 -1 -1 -1; -1 0 0 0; -1 0 0 0; -1 0 0 0") / n
    for fit, inverse, mu in ((e.A, a, 0), (e.B, b, y3), (e.C, c, y1), (e.D, d, grand)):
        assert simplify(fit.inverse - inverse).is_zero_matrix
        assert simplify(fit.solution - Matrix([mu, y1 - mu, y2 - mu, y3 - mu])).is_zero_matrix
    (difference,) = e.difference.functions
    assert (difference.estimate, simplify(difference.variance - 1 / n1 - 1 / n2)) == (y1 - y2, 0)
    assert diag(ones(4), ones(4), ones(4)) == 4 * e.P
    assert (e.residual.df, e.residual.independent) == (9, True)


def test_what_the_empty_cell_page_claims(example):
    e = example("empty_cell")
    variety = {number: rows["variety"] for number, rows in e.tables.types.items()}
    assert variety["1"].p > 0.4 and all(variety[number].p < 0.02 for number in "234")
    assert e.shared.ss == variety["3"].ss == variety["4"].ss
    assert e.tables.types["3"]["soil"].ss != e.tables.types["4"]["soil"].ss


def test_what_the_homework_page_claims(example):
    problems = example("homework").marked.problems
    assert [problem.check.correct for problem in problems] == [True, False, False, True]
    assert problems[0].inverse != matrix("0 1/3; 0 0")
