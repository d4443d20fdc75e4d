r"""# Four solutions, one projection

Counts and means may be symbols, so a textbook's general formulas can be derived and not just checked. Here
are four generalized inverses for $y_{ij} = \mu + \alpha_i + \varepsilon_{ij}$ with three groups of any sizes,
as in the STAT 500 notes on estimation in linear models.
"""

from page import fold, show
from sympy import Matrix, simplify

import exactlm

groups = {"counts": "n1 n2 n3", "means": "ybar1 ybar2 ybar3"}
model = exactlm.Model.from_counts("y ~ group", **groups, symbols="mu,alpha")
A = model.fit(constraints="mu = 0")
show({"X'X": A.xtx, "X'y": A.xty})

# ## A: no intercept
#
# With $\mu = 0$ the effects are the group means. This is the cell means model, which has full rank.

cell_means = exactlm.Model.from_counts("y ~ 0 + group", **groups).fit()
assert list(cell_means.solution) == A.solution[1:]
show({"G_A": A.inverse, "b_A": A.solution})

# ## B: the last group as baseline
#
# SAS makes this choice.

B = model.fit(constraints="alpha3 = 0")
show({"G_B": B.inverse, "b_B": B.solution})

# ## C: the first group as baseline
#
# R makes this one.

C = model.fit(constraints="alpha1 = 0")
show({"G_C": C.inverse, "b_C": C.solution})

# ## D: effects about the grand mean
#
# The condition is $n_1\alpha_1 + n_2\alpha_2 + n_3\alpha_3 = 0$. It is the plain sum only when the groups are
# of one size. The solution is $\mu = \bar y$ and $\alpha_i = \bar y_i - \bar y$.

D = model.fit(constraints="weighted-sum", show="inverse")
show(D)

# ## What they share
#
# All four fit each group by its own mean, and all estimate $\alpha_1 - \alpha_2$ alike.

fitted = simplify(Matrix.hstack(*(fit.design * fit.solution for fit in (A, B, C, D))))
difference = model.estimate("alpha1 - alpha2")
show({"X[b_A, b_B, b_C, b_D]": fitted}, difference)

# The reason is that $P = XGX'$ is the same for every $G$. With four observations in each group, it averages
# within the groups, and its trace is the rank.

balanced = exactlm.Model.from_counts("y ~ group", "4 4 4", means=groups["means"], symbols="mu,alpha")
fits = [balanced.fit(constraints=rule) for rule in ("mu = 0", "alpha3 = 0", "alpha1 = 0", "weighted-sum")]
X = fits[0].design
(P,) = {(X * fit.inverse * X.T).as_immutable() for fit in fits}
assert P == P.T == P * P and P * X == X
show({"4P": 4 * P, r"\text{tr}(P)": P.trace()})

# Averaging leaves the residuals $(I - P)y$. Their sum of squares over $\sigma^2$ is $\chi^2$ on $12 - 3$ degrees
# of freedom, and independent of the fitted values.

residual = exactlm.quadratic(Matrix.eye(12) - P, versus=P)
show(residual)

# ## The pooled variance
#
# Give each group a sample variance $v_i$, and $s^2$ comes out as their average, weighted by degrees of freedom.

pooled = exactlm.Model.from_counts("y ~ group", **groups, s2="v1 v2 v3")
show({"s^2": pooled.fit().s2})
fold("The interval for a difference, by hand", pooled.estimate("group[1] - group[2]").steps())
