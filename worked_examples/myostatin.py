r"""# Myostatin: SAS's solution, and its estimable functions

Leucine was measured in a control group (c) and a myostatin group (m) after 24, 48 and 72 hours, four times
in each of the six cells. The data are from course notes on estimation in the general linear model, which
analyse them in SAS and R. Formulas can be typed as in either.
"""

from page import fold, show

import exactlm

# ## Six cells as one factor
#
# In $y = \mu + \kappa_{ij} + \varepsilon$, the default solution is that of `PROC GLM`. Sweeping from left to
# right finds that the last column depends on the others, and sets its parameter to 0.

cells = {"data": "example:myostatin", "classes": "group,time"}
one_way = exactlm.Model("y = group*time", **cells, symbols="mu,kappa")
sweep = one_way.fit()
show(sweep)

# `ginv` in `PROC IML` gives the Moore-Penrose solution. All seven numbers change, but not the fitted means:
# $\mu + \kappa_{11}$ is 6.962 from both.

penrose = one_way.fit(inverse="moore-penrose")
show({r"b_{\text{sweep}}": sweep.solution.evalf(8), r"b_{\text{MP}}": penrose.solution.evalf(8)})

# ## The general form of estimable functions
#
# This is what SAS prints for `/ E`, and where it comes from.

form = one_way.estimable()
show(form.steps())

# The Moore-Penrose inverse has another $H$, but $LH = L$ picks out the same functions.

show({"7H": 7 * penrose.h})

# `one_way.estimable(via="moore-penrose").steps()` takes that route in full.
#
# So a cell mean and a difference of cells can be estimated, and $\kappa_{12}$ alone cannot.

functions = ["mu + kappa11", "mu + kappa12", "kappa11 - kappa12", "kappa12 - kappa13", "kappa12"]
estimates = one_way.estimate(functions)
show(estimates)

# ## The same fit, written three more ways
#
# Given the six cells as one factor, R measures from the first. The two-way model splits $\kappa_{ij}$ into main
# effects and interaction. The cell means model has full rank. All have the same residuals.

as_in_r = one_way.fit(constraints="first")
fold("The first cell as baseline", as_in_r)

two_way = exactlm.Model("y = group|time", **cells, symbols="mu,alpha,tau,gamma").fit()
fold("The two-way model", two_way)

cell_means = exactlm.Model("y = group*time / noint", **cells).fit()
fold("The cell means model", cell_means)
show(one_way.plot("fit", term="time:group"), picture="myostatin_cells.png")

# ## Time as a covariate
#
# Leave `time` out of the classes, and each group gets a straight line: four parameters in place of six.

lines = exactlm.Model("y = group|time", data="example:myostatin", classes="group")
show(lines.plot("fit"), picture="myostatin_lines.png")

# SAS takes the last group as its baseline and R the first, so the differences between groups change sign.

lines_in_sas, lines_in_r = lines.fit(), lines.fit(coding="treatment")
fold("Both tables", lines_in_sas, lines_in_r)

# The lines miss the six means by no more than the replicates would lead one to expect.

show(lines.test(lack_of_fit=True))
