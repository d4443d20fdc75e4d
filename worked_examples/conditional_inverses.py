"""# Conditional inverses from minors

A singular matrix has no inverse, but it has conditional inverses: matrices $G$ with $AGA = A$. Each
nonsingular minor as large as the rank gives one. The matrices are from Y. Chan's lecture notes.
"""

from page import fold, show
from sympy import Matrix

import exactlm

# ## One inverse, by hand

A = "2 4 2; 1 0 -1; 3 1 -2"
first = exactlm.ginv(A)
show(first.steps())

# ## Another minor, another inverse
#
# Take the lower left minor. Python counts rows and columns from 0.

second = exactlm.ginv(A, rows=[1, 2], columns=[0, 1])
show({"G_2": second.inverse})
fold("The inverse from every minor", exactlm.ginv(A, all=True))

# So two correct answers to "find a conditional inverse" need not look alike. `check` multiplies out, and
# accepts any matrix that has the property.

show(first.check("0 1 0; 0 -3 1; 0 0 0"))

# ## The one that R gives
#
# `MASS::ginv` returns the Moore-Penrose inverse, which meets three more conditions and is unique.

B = Matrix([[2, 1, 3], [-6, 6, 0], [3, 4, 7]])
penrose = exactlm.ginv(B, method="moore-penrose")
show(penrose)

# The minors of $B$ give simpler matrices that serve as well. For any of them, $GB$ has the rank of $B$.

upper = exactlm.ginv(B, rows=[0, 1], columns=[0, 1]).inverse
lower = exactlm.ginv(B, rows=[1, 2], columns=[0, 1]).inverse
show({"G_1": upper, "G_2": lower, "r(G_1 B)": exactlm.rref(upper * B).rank})

# Change the last column so that the matrix is nonsingular, and the ordinary inverse is the only choice.

C = Matrix([[2, 1, -2], [-6, 6, -1], [3, 4, 0]])
ordinary = exactlm.ginv(C).inverse
show({r"\det C": C.det(), "C^c = C^{-1}": ordinary})

# ## What does not depend on the choice
#
# $P = B(B'B)^c B'$ projects onto the columns of $B$. Two different inverses of $B'B$ give the same $P$,
# which is why fitted values are unique when coefficients are not.

by_minor = B * exactlm.ginv(B.T * B).inverse * B.T
by_penrose = B * exactlm.ginv(B.T * B, method="moore-penrose").inverse * B.T
assert by_minor == by_penrose == exactlm.project(B).projection
show(exactlm.project(B))
