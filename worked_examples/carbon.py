r"""# Carbon removal: a one-way model from start to finish

Three ways to take organic carbon out of tar sand wastewater were each tried three times: air flotation
(AF), foam separation (FS) and ferric chloride coagulation (FCC). Do they differ? The data are from
Y. Chan's lecture notes, and the model is $y_{ij} = \mu + \tau_i + \varepsilon_{ij}$.
"""

from page import fold, show

import exactlm

model = exactlm.Model("removed ~ method", data="example:carbon", order="data", symbols="mu,tau")
show(model.plot("fit"), picture="carbon.png")

# ## A solution
#
# Four parameters describe three means, so the normal equations have many solutions. Leaving out the first
# row and column of $X'X$ gives the easiest: $\mu = 0$, and each $\tau_i$ is a sample mean.

fit = model.fit(minor=[1, 2, 3])
show(fit)
fold("The fit by hand", fit.steps())

# The Moore-Penrose inverse gives four other numbers, with the same $s^2$.

penrose = model.fit(inverse="moore-penrose")
fold("The Moore-Penrose solution", penrose)

# ## What can be estimated
#
# Only what is the same in every solution. That includes each mean $\mu + \tau_i$ and each contrast, but
# not $\tau_1$ alone.

estimates = model.estimate(["mu + tau1", "tau1 - tau2", "tau1 - tau3", "tau1"])
show(estimates)

# The interval for $\tau_1 - \tau_2$ lies below 0, so air flotation removes less than foam separation.
#
# ## Are the three methods alike?
#
# Far from it. Here is the test as it would be written out by hand.

equal = model.test("tau1 = tau2 = tau3")
show(equal.steps())

# ## Hypotheses with a row too many
#
# A third comparison adds nothing to the first two. If it agrees with them it is dropped, and the test is
# the same. If it contradicts them there is nothing to test.

redundant = model.test("tau1 = tau2; tau2 = tau3; tau1 = tau3")
contradictory = model.test("tau1 = tau2; tau2 = tau3; tau1 - tau3 = 2")
fold("Both cases", redundant, contradictory)
