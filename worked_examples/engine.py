r"""# The engine: testing for interaction

An engine's output of noxious gas was measured twice at each of three pre-chamber volume ratios and three
injection timings. The data are from Y. Chan's lecture notes, with
[the last six rows reconstructed](../exactlm/datasets/README.md).
"""

from page import fold, show

import exactlm

engine = {"data": "example:engine", "order": "data"}
full = exactlm.Model("gas ~ volume*time", **engine, symbols="mu,tau,beta,xi")
show(full.plot("interaction", term="time:volume"), picture="engine_by_time.png")

# The medium volume dips where the other two rise. With the factors exchanged, the same cell stands out.

show(full.plot("interaction", term="volume:time"), picture="engine_by_volume.png")

cells = full.means("volume:time")
fold("The nine cell means", cells)

# ## First, as if the factors were additive
#
# In $y_{ijk} = \mu + \tau_i + \beta_j + \varepsilon_{ijk}$, both matter.

additive = exactlm.Model("gas ~ volume + time", **engine, symbols="mu,tau,beta")
additive_table = additive.anova()
show(additive_table)
fold("The test of the volumes by hand", additive.test("tau1 = tau2 = tau3").steps())

# The design is balanced, so a factor has the same sum of squares whether it enters first or second.

time_first = exactlm.compare(["gas ~ 1", "gas ~ time", "gas ~ volume + time"], **engine)
volume_first = exactlm.compare(["gas ~ 1", "gas ~ volume", "gas ~ volume + time"], **engine)
additive_fit = additive.fit(coding="treatment")
fold("Both orders, and R's coefficients", time_first, volume_first, additive_fit)

# ## Is the dip more than noise?
#
# No interaction means $(3 - 1)(3 - 1) = 4$ contrasts among the $\xi_{ij}$ are 0. At the 5% level they are not.

interaction = full.test(term="volume:time")
show(interaction)

full_table = full.anova()
nested = exactlm.compare(["gas ~ volume + time", "gas ~ volume*time"], **engine)
fold("The same F in the analysis of variance, and from comparing the models", full_table, nested)

# ## Reading R's table when there is interaction
#
# $\tau_2 - \tau_1$ is no longer estimable. What R prints as `volumemedium` is the effect of volume at the
# short timing only, as the meaning beside it shows.

full_fit = full.fit(coding="treatment")
show(full_fit)
