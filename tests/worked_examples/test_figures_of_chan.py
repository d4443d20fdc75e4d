"""The figures of Y. Chan's two chapters, each to its printed digits."""

from sympy import Matrix, diag, eye, symbols, zeros

from tests.worked_examples.figures import (
    TWICE_ROUNDED,
    coefficients,
    compared,
    f_tests,
    matrix,
    printed,
    residuals,
    solution,
    summary,
)


def test_conditional_inverses(example):
    e = example("conditional_inverses")
    assert e.first.inverse == matrix("0 1 0; 1/4 -1/2 0; 0 0 0")
    assert e.second.inverse == matrix("0 1 0; 0 -3 1; 0 0 0")
    assert (e.C.det(), e.penrose.rank, (e.upper * e.B).rank()) == (89, 2, 2)
    printed(
        e.ordinary,
        """0.04494382 -0.08988764 0.1235955 -0.03370787 0.06741573 0.1573034
                           -0.47191011 -0.05617978 0.2022472""",
    )
    printed(
        e.penrose.inverse,
        """0.025713835 -0.084240416 0.03659883 0.009149708 0.080454330 0.04369774
                                  0.034863543 -0.003786086 0.08029658""",
    )
    printed(e.upper[:2, :2], "0.3333333 -0.05555556 0.3333333 0.11111111")
    printed(e.lower[:2, 1:], "-0.09523810 0.1428571 0.07142857 0.1428571")
    printed(e.by_minor, "0.16516801 -0.09938476 0.35778514 . 0.98816848 0.04259347 . . 0.84666351")


def test_two_classes(example):
    e, z3 = example("two_classes"), symbols("z3")
    assert e.xtx.row_join(e.xty) == matrix("2 1 1 14; 1 1 0 6; 1 0 1 8")
    assert list(e.first.general) == [8 - z3, -2 + z3, z3]
    assert (e.inverse, list(e.second.particular)) == (diag(0, 1, 1), [0, 6, 8])
    assert [function.estimable for function in e.verdicts.functions] == [True, False]
    assert e.difference.functions[0].estimate == -2


def test_carbon(example):
    e = example("carbon")
    assert e.fit.inverse == diag(0, 1, 1, 1) / 3
    assert e.fit.h == matrix("0 0 0 0; 1 1 0 0; 1 0 1 0; 1 0 0 1")
    assert (
        matrix("303.3 105 117.9 80.4; 0 35 39.3 26.8; 25.275 9.725 14.025 1.525")
        == Matrix.hstack(e.fit.xty, e.fit.solution, e.penrose.solution).T
    )
    printed([f.estimate for f in e.estimates.functions[1:3]], "-4.3 8.2")
    assert e.estimates.functions[1].upper < 0
    printed([e.fit.ss_error, e.fit.s2], "1.3 0.2166667")
    f_tests([e.equal, e.redundant], "2 241.98 558.4154 1.525846e-07 " * 2)
    assert not e.contradictory.testable


def test_maths_marks(example):
    e = example("maths_marks")
    assert list(e.fit.xty) == [2558, 799, 865, 894]
    assert matrix("0 79.9 86.5 89.4; 63.95 15.95 22.55 25.45; 2 77.9 84.5 87.4") == e.b.T
    assert e.L * e.b == matrix("-6.6 -6.6 -6.6; 255.8 127.9 251.8")
    assert e.L * e.fit.h == matrix("0 1 -1 0; 3 1 1 1")
    printed([e.fit.ss_error, e.fit.s2, *e.spread], "1137.8 42.14074 -14.40 -1.80 0.85 3.60 10.50")
    solution(e.means, "79.900 2.053 38.92 . 86.500 2.053 42.14 . 89.400 2.053 43.55 .")
    summary(e.means, "6.492 0.9948 0.9942 . .")
    coefficients(e.treatment, "79.900 2.053 38.922 . 6.600 2.903 2.273 0.03117 9.500 2.903 3.272 0.00292")
    summary(e.treatment, "6.492 0.2941 0.2418 5.625 0.009077")
    coefficients(e.sums, "85.267 1.185 71.943 . -5.367 1.676 -3.202 0.00348 1.233 1.676 0.736 0.46818")
    assert (
        matrix("3 1 1 1; 0 2 -1 -1; 0 -1 2 -1")
        == Matrix.hstack(*(c.meaning for c in e.sums.coefficients)).T * 3
    )
    limits = [limit for f in (*e.intervals.functions, *e.student.functions) for limit in (f.lower, f.upper)]
    printed(limits, "75.68796 84.11204 -12.5567252 -0.6432748 1.041325 11.358675 65.93024 93.86976")
    f_tests([e.equal, e.halfway], "2 474.0667 5.624802 0.009077098 1 22.81667 0.5414396 0.4681814")
    compared(e.nested, "29 1611.9 27 1137.8", "2 474.07 5.6248 0.009077")
    printed([e.restricted.df_error, e.restricted.ss_error], "28 1160.6")


def test_ancova(example):
    e = example("ancova")
    assert all(f.estimable for f in e.lines.functions) and not any(f.estimable for f in e.alone.functions)
    coefficients(
        e.separate_fit,
        """
        52.7577 21.9941 2.399 0.0246    -30.96419 25.7058 -1.205 0.2401  -24.0093 25.8357 -0.929 0.3620
        0.270073 0.2185 1.236 0.2284    0.3473557 0.2524 1.376 0.1815    0.2729 0.2497 1.093 0.2852""",
    )
    residuals(e.separate_fit, "-8.2507 -1.8312 0.9807 2.4711 6.3765")
    printed([e.separate_fit.s], "4.043299")
    f_tests([e.slopes], "2 31.062 0.9500218 0.4008011")
    compared(e.nested, "26 423.42 24 392.36", "2 31.062 0.95 0.4008")
    coefficients(
        e.parallel_fit,
        """26.02809 8.23338 3.161 0.00396   4.295033 1.83799 2.337 0.02743
                                    3.49636 2.01959 1.731 0.09526    0.5360389 0.08093 6.623 5.03e-07""",
    )
    residuals(e.parallel_fit, "-8.137 -2.842 1.220 2.662 6.393")
    summary(e.parallel_fit, "4.03552 0.7373 0.707 . .")
    f_tests(e.table.types["2"].values(), "2 94.707 2.907729 0.07250318 1 714.38 43.86618 5.032089e-07")
    compared(e.for_iq, "27 1137.80 26 423.42", "1 714.38 43.866 5.032e-07")
    compared(e.for_class, "28 518.13 26 423.42", "2 94.707 2.9077 0.0725")


def test_tennis(example):
    e = example("tennis")
    printed(e.fit.inverse.diagonal(), "0 0.05 0.04545455 0.04166667 0.04761905 0.04")
    f_tests([e.test], "1 . 9.47411 0.002647318")


def test_capsule(example):
    e = example("capsule")
    f_tests(e.table.types["1"].values(), "1 . 5.701374 0.25249 1 . 17.84631 0.1479737")
    assert e.fit.design * e.sets == matrix("6 6; 6 6; 5 5; 5 5")
    assert (e.fit.inverse, e.fit.h) == (diag(zeros(5), eye(4)), zeros(5, 9).col_join(e.fit.design))
    assert e.C * e.fit.h == matrix("0 0 0 1 -1 1 -1 0 0; 0 1 -1 0 0 1 0 -1 0; 0 1 -1 1 -1 1 0 0 -1")
    assert (e.tempting.testable, e.right.testable, e.right.df, e.right.df_error) == (False, True, 1, 0)


def test_engine(example):
    e = example("engine")
    means = [mean.estimate for mean in e.cells.means.values()]
    printed(means, "5.850 6.725 7.135 8.060 7.500 8.810 7.605 8.465 9.045")
    volume, time = " 2 11.4410 35.72603 5.219933e-06", " 2 4.1658 13.00833 0.0007897809"
    f_tests(e.additive_table.types["1"].values(), volume + time)
    compared(e.time_first, "17 17.6885 15 13.5226 13 2.0816", time + volume)
    compared(e.volume_first, "17 17.6885 15 6.2474 13 2.0816", volume + time)
    coefficients(
        e.additive_fit,
        """
        6.053333 0.2109 28.703 3.83e-13  1.553333 0.2310 6.724 1.42e-05  1.801667 0.2310 7.798 2.95e-06
        0.3916667 0.2310 1.695 0.113817  1.158333 0.2310 5.014 0.000237""",
    )
    residuals(e.additive_fit, "-0.62333 -0.15000 0.03583 0.21375 0.49500")
    f_tests([e.interaction], "4 1.3853 4.47684 0.02891813")
    f_tests(
        e.full_table.types["1"].values(),
        """2 11.4410 73.9456 2.594e-06  2 4.1658 26.9246 0.0001591
                                                 4 1.3853 4.4768 0.0289181""",
    )
    compared(e.nested, "13 2.08158 9 0.69625", "4 1.3853 4.4768 0.02892")
    coefficients(
        e.full_fit,
        """
        5.8500 0.1967 29.745 2.68e-10   2.2100 0.2781 7.946 2.34e-05    1.7550 0.2781 6.310 0.000139
        0.8750 0.2781 3.146 0.011815    1.2850 0.2781 4.620 0.001254    -1.4350 0.3933 -3.648 0.005333
        -0.0150 0.3933 -0.038 0.970413  -0.5350 0.3933 -1.360 0.206882  0.1550 0.3933 0.394 0.702715""",
    )
    residuals(e.full_fit, "-0.42 -0.13 0.00 0.13 0.42")


def test_mtcars(example):
    e = example("mtcars")
    coefficients(
        e.everything_fit,
        """
        23.87913 20.06582 1.190 0.2525  -2.64870 3.04089 -0.871 0.3975  -0.33616 7.15954 -0.047 0.9632
        0.03555 0.03190 1.114 0.2827    -0.07051 0.03943 -1.788 0.0939  1.18283 2.48348 0.476 0.6407
        -4.52978 2.53875 -1.784 0.0946  0.36784 0.93540 0.393 0.6997    1.93085 2.87126 0.672 0.5115
        1.21212 3.21355 0.377 0.7113    1.11435 3.79952 0.293 0.7733    2.52840 3.73636 0.677 0.5089
        -0.97935 2.31797 -0.423 0.6787  2.99964 4.29355 0.699 0.4955    1.09142 4.44962 0.245 0.8096
        4.47757 6.38406 0.701 0.4938    7.25041 8.36057 0.867 0.3995""",
    )
    residuals(e.everything_fit, "-3.5087 -1.3584 -0.0948 0.7745 4.6251")
    assert e.selection.terms == ("cyl", "hp", "wt", "am")
    coefficients(
        e.chosen_fit,
        """
        33.70832 2.60489 12.940 7.73e-13  -3.03134 1.40728 -2.154 0.04068  -2.16368 2.28425 -0.947 0.35225
        -0.03211 0.01369 -2.345 0.02693   -2.49683 0.88559 -2.819 0.00908  1.80921 1.39630 1.296 0.20646""",
    )
    residuals(e.chosen_fit, "-3.9387 -1.2560 -0.4013 1.1253 5.0513")
    compared(e.nested, "26 151.03 17 102.47", "9 48.56 0.8952 0.5496")
    coefficients(
        e.final_fit,
        """
        36.65881 3.98711 9.194 3.64e-09  -7.19711 5.60784 -1.283 0.21213  -10.82118 4.22762 -2.560 0.01752
        -0.08268 0.03401 -2.431 0.02326  -2.31293 0.81181 -2.849 0.00908  9.14282 4.12170 2.218 0.03669
        0.05954 0.05035 1.182 0.24913    0.07634 0.03565 2.142 0.04305    -3.04685 1.51646 -2.009 0.05639""",
    )
    residuals(e.final_fit, "-2.8777 -1.4603 -0.5024 1.2795 3.8468")


def candidates(selection, text):
    """The residual sum of squares and AIC of the first candidates."""
    figures = [figure for drops in selection.rounds for drop in drops for figure in (drop.ss_error, drop.aic)]
    printed(figures[: len(text.split())], text, TWICE_ROUNDED)


def test_mtcars_rounds_of_selection(example):
    e = example("mtcars")
    candidates(
        e.selection,
        """
        134.00 69.828 124.38 73.442 121.55 74.705 121.64 74.732 122.22 74.884 131.33 75.184 124.03 75.354
        120.40 76.403 130.37 76.948 145.96 80.562 146.07 80.588
        139.02 67.005 135.00 68.064 135.19 68.110 137.68 68.694 146.57 68.696 139.26 69.061 134.00 69.828
        145.93 70.556 153.80 72.237""",
    )
    candidates(
        e.second_selection,
        """
        103.16 63.457 104.28 63.804 108.33 65.022 102.47 65.243 105.89 66.292 108.58 67.097 102.47 67.241
        104.55 59.886 103.24 61.483 106.84 62.579 116.34 63.305 103.16 63.457 113.09 64.399
        104.62 57.907""",
    )
