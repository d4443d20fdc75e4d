r"""# Maths marks: codings, intervals and tests

Thirty students sat an exam, ten from each of three classes. The model is
$y_{ij} = \mu + \tau_i + \varepsilon_{ij}$. R, SAS and a textbook print different coefficients for it, and
all three are right. The data are from Y. Chan's lecture notes, with
[a few values reconstructed](../exactlm/datasets/README.md).
"""

from statistics import quantiles

from page import fold, show
from sympy import Matrix

import exactlm

model = exactlm.Model("maths.y ~ class", data="example:maths", classes="class", symbols="mu,tau")
show(model.plot("fit"), picture="maths_marks.png")

# ## Three solutions
#
# One from a minor, one from the Moore-Penrose inverse, and one from the general solution with $z_1 = 2$.

fit = model.fit(minor=[1, 2, 3])
b = Matrix.hstack(fit.solution, model.fit(inverse="moore-penrose").solution, fit.general.subs("z1", 2))
show({"X'y": fit.xty, "[b_1, b_2, b_3]": b.evalf(6)})

# They agree on $\tau_1 - \tau_2$, for which $LH = L$. They disagree on $\mu + \tau_1 + \tau_2 + \tau_3$,
# for which it does not hold.

L = Matrix([[0, 1, -1, 0], [1, 1, 1, 1]])
show({"L": L, "LH": L * fit.h, "L[b_1, b_2, b_3]": (L * b).evalf(6)})

# ## What R's coefficients mean
#
# R avoids the choice by reporting estimable functions. By default they are the first class's mean and the
# differences from it.

treatment = model.fit(coding="treatment")
show(treatment)

# With `contr.sum` they are the average of the class means and the departures from it. Without an intercept
# they are the class means.

sums = model.fit(coding="sum")
means = exactlm.Model("maths.y ~ 0 + class", data="example:maths", classes="class").fit()
fold("Those two tables", sums, means)

# ## Intervals
#
# A function is typed in the model's own parameters, so there is no translating it into each coding.

intervals = model.estimate(["mu + tau1", "tau1 - tau2", "tau3 - (tau1 + tau2)/2"])
show(intervals)
fold("The intervals by hand", intervals.steps())

# One new student of class 1 is much less certain than the mean of the class.

student = model.estimate("mu + tau1", predict=True)
show(student)

# ## Tests
#
# The classes differ. Testing $\tau_1 = \tau_2 = \tau_3$ and comparing two models are the same test.

equal = model.test("tau1 = tau2 = tau3")
nested = exactlm.compare(["maths.y ~ 1", "maths.y ~ class"], data="example:maths", classes="class")
show(nested)
fold("The test by hand", equal.steps())

# Class 2 may well lie halfway between the others. Imposing that raises the residual sum of squares by
# exactly the sum of squares of the hypothesis.

halfway = model.test("2*tau2 = tau1 + tau3")
restricted = model.fit(restrict="2*tau2 = tau1 + tau3")
show(halfway, {r"\text{rise}": restricted.ss_error - fit.ss_error})

# ## Residuals
#
# Class 1 varies less than the other two, which is a warning: the model gives all three one variance.

spread = [min(fit.residuals), *quantiles(fit.residuals, method="inclusive"), max(fit.residuals)]
show({r"\text{least, quartiles, greatest}": [value.evalf(4) for value in spread]})
show(model.plot("diagnostics"), picture="maths_diagnostics.png")
