"""Cut and choose is EFX for two agents and goods, and gives each her whole maximin share.

Plaut and Roughgarden, "Almost Envy-Freeness with General Valuations", 2018. The cutter makes the
lesser part as good as she can, and then as large as she can.
"""

from itertools import combinations


def cut_and_choose(values):
    cutter, chooser = values
    goods = range(len(cutter))

    def worth(row, part):
        return sum(row[good] for good in part)

    parts = (part for size in reversed(goods) for part in combinations(goods, size))
    lesser = [part for part in parts if 2 * worth(cutter, part) <= sum(cutter)]
    one = max(lesser, key=lambda part: (worth(cutter, part), len(part)))
    other = [good for good in goods if good not in one]
    return [other, one] if worth(chooser, one) > worth(chooser, other) else [one, other]
