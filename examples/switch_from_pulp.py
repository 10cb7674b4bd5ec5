"""A PuLP model, solved by lextui. Only the solver in `solve` differs from any other."""

import pulp

import lextui

values = {"tent": 10, "stove": 13, "rope": 7, "lamp": 4}
weights = {"tent": 3, "stove": 4, "rope": 2, "lamp": 1}

model = pulp.LpProblem("trip", pulp.LpMaximize)
take = {item: model.add_variable(item, cat="Binary") for item in values}
model += pulp.lpSum(values[item] * take[item] for item in values)
model += pulp.lpSum(weights[item] * take[item] for item in values) <= 7, "weight"
model += take["stove"] <= take["tent"], "the stove needs the tent"

model.solve(lextui.pulp.LEXTUI(timeLimit=60))

print(model.objective.value(), [item for item in values if take[item].value()])
