"""# Tennis balls: a test from summaries alone

A maker of tennis balls timed how many hours they last on five surfaces. Only this table and the pooled
variance $s^2 = 8.87$ are given, and in a one-way model nothing more is needed. The figures are from
Y. Chan's lecture notes.

| surface | 1 clay | 2 grass | 3 composition | 4 wood | 5 asphalt |
|---|---|---|---|---|---|
| balls | 20 | 22 | 24 | 21 | 25 |
| mean life | 6.2 | 6.8 | 6.4 | 5.0 | 4.4 |
"""

from page import fold, show

import exactlm

model = exactlm.Model.from_counts(
    "hours ~ surface", counts="20 22 24 21 25", means="6.2 6.8 6.4 5 4.4", s2="8.87", symbols="mu,tau"
)

# ## Why the summaries are enough
#
# The counts fill $X'X$. One of its conditional inverses holds their reciprocals, and the solution that it
# gives holds the means.

fit = model.fit(minor=[1, 2, 3, 4, 5])
show({"(X'X)^c": fit.inverse, "b": fit.solution.evalf(3)})

# ## Soft surfaces against hard ones
#
# The first three surfaces are soft and the last two are hard. The hypothesis that the two kinds have the
# same average is one contrast, and it is rejected.

test = model.test("(tau1 + tau2 + tau3)/3 = (tau4 + tau5)/2")
show(test)
fold("The test by hand", test.steps())

# A ball lasts about 1.8 hours longer on the soft ones. This $t$ is the square root of the $F$ above.

gap = model.estimate("(tau1 + tau2 + tau3)/3 - (tau4 + tau5)/2")
show(gap)
