r"""# The capsule: two factors, and what "no interaction" means

Two types of capsule were each dissolved once in gastric fluid and once in duodenal fluid, and timed. The
data and the viscosity tables below are from Y. Chan's lecture notes.

| | capsule 1 | capsule 2 |
|---|---|---|
| gastric | 39.5 | 47.4 |
| duodenal | 31.2 | 44.0 |
"""

from page import fold, show
from sympy import Matrix

import exactlm

# ## The additive model
#
# In $y_{ij} = \mu + \tau_i + \beta_j + \varepsilon_{ij}$ both $\tau_1 = \tau_2$ and $\beta_1 = \beta_2$ are
# testable. With one degree of freedom for error, even $F = 17.8$ is not significant.

capsule = {"data": "example:capsule", "classes": "fluid,capsule", "order": "data"}
additive = exactlm.Model("time ~ fluid + capsule", **capsule, symbols="mu,tau,beta")
table = additive.anova()
show(table)
fold("The test of the fluids by hand", additive.test("tau1 = tau2").steps())

# ## What interaction looks like
#
# Suppose that these were true mean viscosities, at two temperatures and four pressures. In the first table
# the effect of temperature depends on the pressure. In the second it is always 4, and the lines are parallel.

formula, levels = "viscosity ~ temperature*pressure", "temperature=2,pressure=4"
crossing = exactlm.Model.from_counts(formula, levels=levels, means="4 6 4 3; 8 2 7 5")
parallel = exactlm.Model.from_counts(formula, levels=levels, means="4 6 4 3; 8 10 8 7")
show(crossing.plot("interaction", term="pressure"), picture="viscosity_crossing.png")
show(parallel.plot("interaction", term="pressure"), picture="viscosity_parallel.png")

# ## The tempting hypothesis is not testable
#
# Add $\xi_{ij}$ to the capsule model. It is tempting to write "no interaction" as "all $\xi_{ij}$ are equal".
# But here are two sets of parameters with the same means, and only the first has equal $\xi_{ij}$.

full = exactlm.Model("time ~ fluid*capsule", **capsule, symbols="mu,tau,beta,xi")
fit = full.fit(minor=[5, 6, 7, 8])
sets = Matrix([[0, 5, 4, 1, 1, 0, 0, 0, 0], [0, 2, 1, 3, 2, 1, 2, 1, 2]]).T
show({"X": fit.design, r"[\beta_a, \beta_b]": sets, r"X[\beta_a, \beta_b]": fit.design * sets})

# No data can tell them apart. The test for that is $CH = C$, with $H = (X'X)^c X'X$, and it fails.

C = Matrix([[0, 0, 0, 0, 0, 1, -1, 0, 0], [0, 0, 0, 0, 0, 1, 0, -1, 0], [0, 0, 0, 0, 0, 1, 0, 0, -1]])
tempting = full.test(C)
show({"CH": C * fit.h}, tempting)
fold("The inverse and the H behind that", {"(X'X)^c": fit.inverse}, {"H": fit.h})

# ## The right one
#
# No interaction means that a difference of differences is 0 (Theorem 7.5). That is testable, but four
# observations in four cells leave nothing to estimate $\sigma^2$ with. The [engine](engine.md) has replicates.

right = full.test(term="fluid:capsule")
show(right)
