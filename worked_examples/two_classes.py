r"""# Every solution of the normal equations

The smallest model that is not of full rank has two classes with one observation each, 6 and 8, and three
parameters: $y_i = \beta_0 + \beta_i + \varepsilon_i$. The example is from Y. Chan's lecture notes.
"""

from page import fold, show

import exactlm

model = exactlm.Model.from_design("1 1 0; 1 0 1", "6 8", names="beta0 beta1 beta2")
xtx, xty = model.fit().xtx, model.fit().xty
show({"X'X": xtx, "X'y": xty})

# ## Solving them
#
# The first column of $X'X$ is the sum of the other two, so there is a whole line of solutions.

first = exactlm.solve(xtx, xty)
show(first.steps())

# ## Another inverse gives the same line
#
# The lower right minor starts from another point. Put $z_1 = 8$, and the first solution comes back.

second = exactlm.solve(xtx, xty, rows=[1, 2], columns=[1, 2])
inverse = exactlm.ginv(xtx, rows=[1, 2], columns=[1, 2]).inverse
show({"(X'X)^c": inverse, "b": second.general, "b(z_1 = 8)": second.general.subs("z1", 8)})

# Any point of the line is a right answer, even one that neither minor gives.

show(first.check("7 -1 1"))

# ## What all solutions agree on
#
# Along the line $\beta_0$ takes every value, while $\beta_1 - \beta_2$ stays at $-2$. The first is not
# estimable and the second is.

verdicts = model.estimable(["beta1 - beta2", "beta0"])
show(verdicts)
fold("The same by Theorem 6.10, LH = L", verdicts.steps())

difference = model.estimate("beta1 - beta2")
show(difference)
