r"""# Maths marks and IQ: analysis of covariance

The [three classes](maths_marks.md) differ in their marks, but their students differ in IQ too. Give each
class its own line: $y_{ij} = \mu + \tau_i + \beta x_{ij} + \xi_i x_{ij} + \varepsilon_{ij}$. The data are
from Y. Chan's lecture notes, with [a few values reconstructed](../exactlm/datasets/README.md).
"""

from page import fold, show

import exactlm

maths = {"data": "example:maths", "classes": "class"}
separate = exactlm.Model("maths.y ~ class*iq", **maths, symbols="mu,tau,beta,xi")
show(separate.plot("fit"), picture="ancova_separate.png")

# ## What can be estimated
#
# Each line's intercept $\mu + \tau_i$ and slope $\beta + \xi_i$, but neither $\mu$ nor $\beta$ alone.

lines = separate.estimate(["mu + tau1", "mu + tau2", "mu + tau3", "beta + xi1", "beta + xi2", "beta + xi3"])
alone = separate.estimable(["mu", "beta"])
show(lines)
fold("Why not μ or β", alone)

# R reports the first class's line, and how the others differ from it.

separate_fit = separate.fit(coding="treatment")
fold("R's coefficients", separate_fit)

# ## Are the lines parallel?
#
# Nothing here says otherwise.

slopes = separate.test("xi1 = xi2 = xi3")
nested = exactlm.compare(["maths.y ~ class + iq", "maths.y ~ class*iq"], **maths)
show(slopes)
fold("The same test by hand, and by comparing two models", slopes.steps(), nested)

# ## Parallel lines
#
# With one slope for all, $\beta$ is estimable: about half a mark for each point of IQ.

parallel = exactlm.Model("maths.y ~ class + iq", **maths, symbols="mu,tau,beta")
show(parallel.plot("fit"), picture="ancova_parallel.png")

parallel_fit = parallel.fit(coding="treatment")
fold("R's coefficients", parallel_fit)

# Type II tests each term after the other. IQ clearly matters. Class had $p = 0.009$ on its own, and has
# $p = 0.07$ once IQ is allowed for.

table = parallel.anova(type=2)
show(table)

for_iq = exactlm.compare(["maths.y ~ class", "maths.y ~ class + iq"], **maths)
for_class = exactlm.compare(["maths.y ~ iq", "maths.y ~ class + iq"], **maths)
fold("Each row as a comparison of two models", for_iq, for_class)
