"""# Motor Trend's cars: selection and diagnostics

Which of ten features predict the fuel economy of 32 cars? The data are from *Motor Trend* (1974), by way of
Henderson and Velleman (1981) and R. The analysis follows Y. Chan's lecture notes.
"""

from page import fold, show

import exactlm

cars = {"data": "example:mtcars", "classes": "cyl,vs,am,gear,carb"}

# ## Everything at once
#
# With 17 coefficients for 32 cars the fit is close, and yet no coefficient is significant at 5%.

everything = exactlm.Model("mpg ~ .", **cars)
everything_fit = everything.fit(coding="treatment")
fold("The full table", everything_fit)

# ## Dropping terms by AIC
#
# Each round drops the term whose loss lowers the AIC most. Four terms are left.

selection = everything.step()
show(selection)
fold("Every candidate in every round", selection.steps())

chosen = exactlm.Model(selection.formula, **cars)
chosen_fit = chosen.fit(coding="treatment")
fold("The coefficients of the chosen model", chosen_fit)

# ## Checking the chosen model
#
# The residuals bend a little and widen with the fitted value. Cars 17, 18 and 20 (the Chrysler Imperial,
# Fiat 128 and Toyota Corolla) do better than predicted. No car comes near a Cook's distance of 0.5.

show(chosen.plot("diagnostics"), picture="mtcars_diagnostics.png")

# ## Would interactions help?
#
# Not all six together.

pairs = "mpg ~ (cyl + hp + wt + am)^2"
nested = exactlm.compare([selection.formula, pairs], **cars)
show(nested)

# Selection keeps two of them, however. A main effect is never dropped while an interaction contains it.

second_selection = exactlm.Model(pairs, **cars).step()
show(second_selection)

final_fit = exactlm.Model(second_selection.formula, **cars).fit(coding="treatment")
fold("Its rounds, and the final coefficients", second_selection.steps(), final_fit)
