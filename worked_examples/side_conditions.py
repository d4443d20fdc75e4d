r"""# Side conditions and the augmented normal equations

The normal equations fall $p - r$ equations short of one solution. Side conditions $K\beta = 0$ supply them.
The responses are simulated ones, as printed in course notes on Gauss-Markov theory.
"""

from page import fold, show

import exactlm

# ## Three groups of four
#
# One condition is needed. With $\alpha_3 = 0$, $\mu$ is the third group's mean and the other $\alpha_i$ are
# differences from it.

y = [2.0870653, 0.9785498, 1.3618200, 2.3916477, 3.6674569, 2.9305694]
y += [4.1751765, 1.6395536, 3.7195831, 3.6668281, 3.7430628, 3.8501350]
one_way = exactlm.Model(
    "y ~ group", {"group": list("111122223333"), "y": y}, classes="group", symbols="mu,alpha"
)
one_way_fit = one_way.fit(constraints="alpha3 = 0")
show(one_way_fit)
fold("The augmented equations, solved by hand", one_way_fit.steps())

# ## Four treatments in two blocks
#
# Two conditions are needed, one for each factor. Stacking $K$ under $X'X$ and inverting $X'X + K'K$ give the
# same answer.

y = [3.345321, 3.133566, 3.479170, 5.330375, 5.469973, 5.466072, 3.078272, 4.901349]
data = {"treatment": list("11223344"), "block": list("12121212"), "y": y}
blocks = exactlm.Model("y ~ treatment + block", data, classes="treatment,block", symbols="mu,alpha,beta")
blocks_fit = blocks.fit(constraints="alpha4 = 0; beta2 = 0")
show({"X'X": blocks_fit.xtx, "X'y": blocks_fit.xty.evalf(8), "b": blocks_fit.solution.evalf(8)})
fold("Both routes by hand", blocks_fit.steps())

# ## Conditions that will not do
#
# A condition on an estimable function would change the fit, where it should only pick a solution. And too
# few conditions leave many solutions. Each is refused with its reason.


def refusal(constraints):
    try:
        blocks.fit(constraints=constraints)
    except exactlm.InputError as error:
        return error


show(refusal("alpha1 = alpha2; beta2 = 0"), refusal("alpha4 = 0"))
