"""An EF1 lottery for goods that is envy-free ex ante.

Aziz, "Simultaneously Achieving Ex-ante and Ex-post Fairness", 2020. All agents eat their best
remaining good at the same speed. What one eats in each unit of time is a slot that gives her one.
"""

from fractions import Fraction

from mechanisms import ranking, round_by_slots


def eating_lottery(values):
    orders = [ranking(row) for row in values]
    left = [Fraction(1) for _ in values[0]]
    eaten = [[Fraction(0) for _ in left] for _ in values]
    while any(left):
        meals = [next(good for good in order if left[good]) for order in orders]
        time = min(left[good] / meals.count(good) for good in meals)
        for agent, good in enumerate(meals):
            eaten[agent][good] += time
            left[good] -= time
    return round_by_slots(values, eaten)
