"""# An empty cell: Types I to IV

Two varieties of bean were sown in three soils. Some pots failed, among them every pot of the dwarf variety in
sand. The four types of sums of squares now test different things, and the estimable functions say what. The
yields are made up for this page.

| | clay | loam | sand |
|---|---|---|---|
| dwarf | 12, 14 | 19, 20, 24 | |
| runner | 15, 17, 19 | 27 | 10, 12 |
"""

from page import fold, show
from sympy import Matrix, symbols

import exactlm

beans = {
    "variety": ["dwarf"] * 5 + ["runner"] * 6,
    "soil": ["clay"] * 2 + ["loam"] * 3 + ["clay"] * 3 + ["loam"] + ["sand"] * 2,
    "y": [12, 14, 19, 20, 24, 15, 17, 19, 27, 10, 12],
}
model = exactlm.Model("y = variety|soil", beans, symbols="mu,alpha,beta,gamma")
show(model.plot("interaction", term="soil:variety"), picture="empty_cell.png")

# ## Four tables
#
# Runner beans lead in both soils that the varieties share, yet Type I finds almost no difference between the
# varieties. The other types find a clear one.

tables = model.anova(type=[1, 2, 3, 4])
show(tables)

# ## What each type tests
#
# Type I compares the raw means of the varieties, so its function has soil effects $\beta_j$ in it: sand drags
# the runner beans down. Type II removes the soils, with weights that depend on the counts. Types III and IV
# weight clay and loam equally.

variety = model.estimable(type=[1, 2, 3, 4], term="variety")
beta = Matrix(symbols("mu alpha1:3 beta1:4 gamma11:13 gamma21:24"))
columns = [of_type["variety"].coefficients.subs("L2", 1) for of_type in variety.types.values()]
show({r"\beta": beta, r"[L_{I}', L_{II}', L_{III}', L_{IV}']": Matrix.hstack(*columns)})
fold("As SAS prints them, and as hypotheses about cell means", variety)

# For soil, Types III and IV part ways. Type III keeps its functions orthogonal to the interaction. Type IV
# compares each soil with the last one, sand, within the only variety that grew there. Reorder the soils and
# it would test something else, which is why it is marked as not unique.

soil = model.estimable(type=[3, 4], term="soil")
show(
    {
        r"\beta": beta,
        "L_{III}'": soil.types["3"]["soil"].coefficients,
        "L_{IV}'": soil.types["4"]["soil"].coefficients,
    }
)
fold("How they are derived, and what they say about cell means", soil.steps())

# ## What no type can recover
#
# The dwarf variety's mean over all three soils needs the empty cell.

means = model.means("variety")
show(means)

# The safest course is to state the comparison yourself. This one, over clay and loam, is the hypothesis that
# Types III and IV test.

shared = model.test("alpha1 + (gamma11 + gamma12)/2 = alpha2 + (gamma21 + gamma22)/2")
show(shared)
