"""# A homework worksheet, marked

A worksheet is a TOML file of problems, each a command with its inputs. A student adds answers and has them
marked. A lecturer gets full solutions from the same file. Two of these four answers are wrong.
"""

from pathlib import Path

from page import fold, show

import exactlm

path = Path(__file__).with_name("homework.toml")
show(path)

# ## The marks
#
# An answer is judged by its defining property, so the first inverse is right although exactlm would have
# chosen another. The command `exactlm worksheet homework.toml` prints the same report.

marked = exactlm.worksheet(path)
show(marked)

# ## A second try
#
# With `hint`, the report says what is wrong and does not print the right answer.

hints = exactlm.worksheet(path, hint=True)
fold("The report with hints", hints)

# ## Solutions to hand out
#
# `steps` works every problem in full, and `marked.steps().save("solutions.tex")` writes that as LaTeX.

fold("The solutions", marked.steps())
