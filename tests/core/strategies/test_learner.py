from collections import Counter

import numpy as np

from core.strategies.learner import Learner, Width


def test_the_values_of_the_best_rounds_come_to_be_drawn_most():
    rng = np.random.default_rng(0)
    learner = Learner({"side": {32: 3, 64: 1}, "idle": {1: 1, 2: 1}}, rng)
    for _ in range(500):
        recipe = learner.draw(plane={5: 1, 6: 1})
        learner.remember(recipe, (recipe["side"] == 64) + (recipe["plane"] == 5) + rng.random())
    drawn = Counter(each for _ in range(200) for each in learner.draw(plane={5: 1, 6: 1}).items())
    assert drawn["side", 64] > 180
    assert drawn["plane", 5] > 180
    assert min(drawn["idle", 1], drawn["idle", 2]) > 20


def test_a_width_settles_where_windows_stop_being_solved_and_keeps_its_limits():
    width = Width(10, least=8, most=100)
    for solvable, low, high in ((50, 44, 53), (1000, 100, 100), (0, 8, 8)):
        for _ in range(100):
            width.adapt(int(width) <= solvable)
        assert low <= int(width) <= high
