import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import Matrix, Rational, symbols

from exactlm import InputError, Model
from exactlm.algebra.kernel import Mat
from exactlm.model.cell_means import in_cell_means
from exactlm.model.types import TermFunctions
from tests.strategies import FACTORIAL, model_of, models, rows_of, tables

ALL = [1, 2, 3, 4]
HOLE = Model.from_counts("y ~ a*b", "3 1 2; 2 5 0", means="1 2 6; 4 5 0", s2=2)


def functions(model, kind):
    return {term: table.coefficients for term, table in model.estimable(type=kind).types[str(kind)].items()}


def sums(model, kind):
    return {
        tuple(sorted(term.split(":"))): (row.df, row.ss)
        for term, row in model.anova(kind).types[str(kind)].items()
    }


@given(models())
def test_every_function_is_estimable_and_gives_its_sum_of_squares(model):
    h, anova = model.fit().h, model.anova(ALL).types
    for kind, terms in model.estimable(type=ALL).types.items():
        for term, table in terms.items():
            rows, line = rows_of(table.coefficients), anova[kind][term]
            assert rows * h == rows and rows.rows == table.df == line.df
            assert line.ss == (model.test(rows.tolist()).ss if table.df else 0)


@given(models())
def test_type_one_adds_up_to_the_model(model):
    fit, lines = model.fit(), sums(model, 1).values()
    assert (sum(df for df, _ in lines), sum(ss for _, ss in lines)) == (fit.df_model, fit.ss_model)


@given(models(FACTORIAL, counts=st.just(2)))
def test_the_four_types_agree_on_balanced_data(model):
    assert functions(model, 1) == functions(model, 2) == functions(model, 3) == functions(model, 4)
    assert "Types I, II, III and IV coincide" in model.estimable(type=1).notes[-1]


@given(models(FACTORIAL, counts=st.integers(1, 3)))
def test_types_three_and_four_agree_with_no_empty_cell(model):
    assert functions(model, 3) == functions(model, 4)
    assert all(row.unique for row in model.anova(4).types["4"].values())


@given(tables(), st.sampled_from(FACTORIAL), st.integers(0, 100))
def test_type_three_depends_only_on_which_cells_are_filled(data, formula, row):
    heavier = {name: column + [column[row % len(column)]] * 3 for name, column in data.items()}
    assert functions(model_of(formula, data), 3) == functions(model_of(formula, heavier), 3)


@given(tables(), st.sampled_from([2, 3]))
def test_types_two_and_three_ignore_the_order_of_terms_and_levels(data, kind):
    relabelled = data | {"a": [-level for level in data["a"]], "b": [level % 3 for level in data["b"]]}
    assert sums(model_of("y = a b a*b x c", data), kind) == sums(
        model_of("y = c b*a x b a", relabelled), kind
    )


@given(models(), st.sampled_from(ALL))
def test_the_cell_means_form_is_the_same_hypothesis(model, kind):
    design = model._design
    for term in design.effects:
        rows = TermFunctions(model._normal, term, kind).rows
        total = Mat.zeros(*rows.shape)
        for covariates, weights in in_cell_means(design, rows, by_counts=kind <= 2):
            cells = {
                (i, j): 1
                for i, cell in enumerate(design.counts)
                for other, j in design.cell_columns(cell).items()
                if other.covariates == covariates
            }
            total += weights @ Mat.from_entries(cells, (len(design.counts), rows.width))
        assert total == rows


def test_an_empty_cell_by_hand():
    l4, l5 = symbols("L4 L5")
    assert list(functions(HOLE, 3)["b"][6:8, :]) == [3 * l4 / 4 + l5 / 4, l4 / 4 + 3 * l5 / 4]
    assert list(functions(HOLE, 4)["b"][6:, :]) == [l4, l5, -l4 - l5, 0, 0]
    text = str(HOLE.estimable(type=4))
    assert "(μ₁₁ + μ₁₂)/2 = (μ₂₁ + μ₂₂)/2" in text and "empty" in text and "Other Type IV hypotheses" in text


def test_where_the_published_rule_fails_the_choice_is_called_ours():
    # a[1] and a[3] share no level of b, so they can be compared only through a[2].
    result = Model.from_counts("~ a*b", "1 1 0 0; 1 1 1 0; 0 0 1 1").estimable(type=4, term="a")
    assert not result.types["4"]["a"].unique and any("our choice" in note for note in result.notes)


def test_a_term_with_no_df_names_what_it_is_confounded_with():
    data = {"a": list("ppqq"), "b": list("uuvv"), "c": list("stst"), "y": [1, 2, 4, 9]}
    model = Model("y ~ a + c + b", data)
    assert "b has 0 degrees of freedom in Type I: it is confounded with a." in model.anova().notes
    assert (model.test(term="b").testable, model.test(term="b").df) == (False, 0)


def test_type_one_weights_are_the_symbolic_counts():
    n11, n12, l2 = symbols("n11 n12 L2")
    assert functions(Model.from_counts("~ a*b", "n11 n12; n21 n22"), 1)["a"][5] == l2 * n11 / (n11 + n12)


def test_means_average_cells_equally_or_name_the_empty_one():
    means = HOLE.means("a").means
    assert (means["a[1]"].estimate, means["a[1]"].variance) == (3, Rational(11, 54))
    assert means["a[2]"].estimate is None and "a[2]:b[3]" in means["a[2]"].reason


def test_means_within_each_level_of_another_factor():
    pairs = HOLE.means("a", by="b", adjust="bonferroni").pairs
    assert [(pair.second, pair.estimate) for pair in pairs] == [
        ("a[2]:b[1]", -3),
        ("a[2]:b[2]", -3),
        ("a[2]:b[3]", None),
    ]
    assert pairs[0].p == HOLE.means("a", by="b").pairs[0].p


@pytest.mark.parametrize("formula", ["y = a b(a) c", "y ~ a/b + c", "y ~ a + a:b + c"])
def test_a_nested_term_is_averaged_in_two_stages(formula):
    data = {"a": list("pppqqq"), "b": list("uuvwww"), "c": list("ststst"), "y": [1, 3, 7, 12, 10, 12]}
    assert Model(formula, data).means("c").means["c[s]"].estimate == Rational(4 + 10, 2)


def test_covariates_stand_at_their_means_or_where_they_are_put():
    data = {"a": list("pppqq"), "x": [0, 1, 2, 1, 3], "y": [0, 1, 4, 11, 19]}
    for formula in ("y = a x x*x", "y ~ a + x + I(x^2)"):
        model = Model(formula, data)
        assert model.means().means["a[p]"].estimate == 3
        assert model.means(at="x=5").means["a[q]"].coefficients == Matrix([1, 0, 1, 5, 25])
    with pytest.raises(InputError, match="not a covariate"):
        model.means(at="z=1")
