"""Choose rows of a DataFrame under requirements, and learn why some cannot be met."""

import pandas as pd

import lextui

players = pd.DataFrame(
    {
        "Position": ["G", "G", "F", "F", "C", "C"],
        "Points": [31, 24, 28, 19, 22, 14],
        "Salary": [9000, 6000, 8000, 4000, 7000, 3000],
    },
    index=["Ada", "Bo", "Cy", "Di", "Ed", "Flo"],
)
rules = ["count = 3", "count per Position <= 1"]

result = lextui.solve(players, value="Points", limits={"Salary": 18000}, require=rules)
print(result)
print(players[result.solution == 1])

content = lextui.formats.read_frame(
    players, value="Points", limits={"Salary": 12000}, require=rules
)
too_tight = content.pick(1)
if lextui.solve(too_tight).status == "infeasible":
    print(lextui.find_conflict(too_tight))
