r"""# Estimability by null spaces

If $Xu = 0$, then $\beta$ and $\beta + u$ give the same means, and no data can separate them. So $L\beta$ is
estimable exactly when $Lu = 0$ for every such $u$. No inverse is needed, and no response. The designs are
from course notes on Gauss-Markov theory.
"""

from page import fold, show

import exactlm

# ## Three groups of four
#
# The null space has one direction: lower $\mu$, and raise every $\alpha_i$ by as much.

one_way = exactlm.Model.from_counts("~ group", "4 4 4", symbols="mu,alpha")
verdicts = one_way.estimable(["mu + alpha1", "alpha1"], via="nullspace")
show(verdicts.steps())

# ## Four treatments in two blocks
#
# Now there are two directions, one for each factor.

blocks = exactlm.Model.from_counts(
    "~ treatment + block", levels="treatment=4,block=2", symbols="mu,alpha,beta"
)
X = blocks.fit(show="design").design
echelon, null = exactlm.rref(X).rref, exactlm.nullspace(X)
show({"X": X, r"\text{rref}(X)": echelon}, null)

# A basis is not unique. This one is right too:

show(null.check("-2 1 1 1 1 1 1; -1 1 1 1 1 0 0"))

# Each direction puts one condition on $L$. Of these three functions only the last, a treatment's mean over
# both blocks, meets them both.

functions = ["alpha1", "mu + alpha1 - alpha2", "mu + alpha1 + (beta1 + beta2)/2"]
block_verdicts = blocks.estimable(functions)
show(block_verdicts)

# ## The same question as a linear system
#
# $L\beta$ is estimable when some $a'y$ has it as its mean, which is when $X'a = L'$ has a solution. For the
# second function elimination ends in a contradiction. For the third, $a'y$ can be the mean of the first two
# observations.

impossible = exactlm.solve(X.T, "1 1 -1 0 0 0 0")
possible = exactlm.solve(X.T, "1 1 0 0 0 1/2 1/2")
show({"a'": possible.particular.T})
fold("Both eliminations", blocks.estimable(functions[1:], via="a").steps())
