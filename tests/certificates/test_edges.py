"""Each check at its edge: the last true claim is accepted, and the first false one is not."""

import copy
import random
from fractions import Fraction
from functools import partial
from itertools import pairwise, product

import pytest

from certificates import Invalid, check
from tests import oracle
from tests.certificates.truth import is_true

TINY = Fraction(1, 10**30)


def certificate(kind, claim, evidence):
    return {"format": "choreproof/1", "kind": kind, "claim": claim, "evidence": evidence}


def accepts(document):
    try:
        return bool(check(copy.deepcopy(document)))
    except Invalid:
        return False


def random_row(dice, chores):
    low, high = dice.choice([(0, 3), (0, 12), (6, 12), (1, 60)])
    return [Fraction(dice.randint(low, high), dice.choice([1, 1, 2, 3])) for _ in range(chores)]


def spelled(rows):
    return [list(map(str, row)) for row in rows]


def exact_bound(dice, row, agents):
    weights = [dice.choice([0, dice.randint(0, 5), int(6 * c)]) for c in sorted({*row} - {0})[::-1]]
    return {"at_least": str(oracle.mms(row, agents)), "weights": weights}


def random_lottery(dice, agents, chores):
    cuts = [0, *sorted(dice.sample(range(1, 6), dice.randint(0, 2))), 6]
    lottery = []
    for start, end in pairwise(cuts):
        owners = [dice.randrange(agents) for _ in chores]
        bundles = [[e for e, owner in zip(chores, owners) if owner == i] for i in range(agents)]
        lottery.append((Fraction(end - start, 6), bundles))
    if dice.random() < 0.5:  # rotations are fair, so that true claims are common too
        lottery = [(p / agents, a[k:] + a[:k]) for p, a in lottery for k in range(agents)]
    return lottery


def entries(lottery):
    return [{"probability": str(p), "allocation": allocation} for p, allocation in lottery]


def worst_ratio(costs, lottery):
    held = ((row, bundle) for _, allocation in lottery for row, bundle in zip(costs, allocation))
    return max(oracle.cost(row, b) / (oracle.mms(row, len(costs)) or 1) for row, b in held)


def interval(row, agents, bound):
    claim = {"agents": agents, "costs": spelled([row]), "mms": [[bound["at_least"], str(sum(row))]]}
    partition = [list(range(len(row)))] + [[]] * (agents - 1)
    return certificate("mms", claim, {"partitions": [partition], "bounds": [bound]})


def test_a_lower_bound_is_accepted_exactly_up_to_the_mms():
    dice = random.Random(0)
    for _ in range(400):
        agents, row = dice.randint(1, 4), random_row(dice, dice.randint(0, 8))
        bound = exact_bound(dice, row, agents)
        assert accepts(interval(row, agents, bound)), (row, agents)
        bound["at_least"] = str(Fraction(bound["at_least"]) + TINY)
        assert not accepts(interval(row, agents, bound)), (row, agents)


def test_the_search_loses_no_planted_packing():
    dice = random.Random(4)
    for _ in range(500):
        agents, full = dice.randint(2, 4), dice.choice([20, 37, 100])
        cuts = [
            [0, *sorted(dice.sample(range(1, full), dice.randint(1, 3))), full]
            for _ in range(agents)
        ]
        row = [end - start for bundle in cuts for start, end in pairwise(bundle)]
        weights = [dice.choice([0, cost, dice.randint(0, 9)]) for cost in sorted(set(row))[::-1]]
        assert not accepts(interval(row, agents, {"at_least": full + 1, "weights": weights})), row


@pytest.mark.parametrize(("row", "bound"), [([4, 4, 3, 3], 7), ([9, 1, 1], 9), ([5, 4, 3], 7)])
def test_each_elementary_bound_needs_no_search(row, bound):
    sentence = check(interval(row, 2, {"at_least": bound}))
    assert f"between {bound} and {sum(row)} (claim " in sentence
    assert not accepts(interval(row, 2, {"at_least": str(bound + TINY)}))


def test_an_agent_is_never_held_to_another_reports_cap():
    """Each report can carry only its own chores, so some allocation is always allowed."""
    for agents, heavy in product((3, 4), range(3)):
        reports = [[1 if e == r else 9 for e in range(3)] for r in range(3)]
        profile = sorted([0, 1, 2, heavy][:agents])
        claim = {"agents": agents, "ratio": "1/2", "require": ["ef", "tie"], "profiles": [profile]}
        claim |= {"quantities": [1, 1, 1], "reports": reports}
        evidence = {"partitions": [[[0], [1], [2], []][:agents]] * 3, "constraints": []}
        assert not accepts(certificate("impossibility", claim, evidence))
        claim["ratio"] = "1/9"
        sentence = check(certificate("impossibility", claim, evidence))
        assert "that is truthful in expectation and envy-free ex ante has" in sentence


def test_lotteries_and_violations_are_accepted_exactly_when_true():
    dice = random.Random(1)
    for _ in range(150):
        agents, chores = dice.randint(1, 3), range(dice.randint(1, 4))
        costs = [random_row(dice, len(chores)) for _ in range(agents)]
        lottery, agent = random_lottery(dice, agents, chores), dice.randrange(agents)
        ratio = max(0, worst_ratio(costs, lottery) - dice.choice([0, TINY]))
        common = {"costs": spelled(costs), "lottery": entries(lottery)}
        marginals = spelled(oracle.marginals(lottery, agents, len(chores)))
        bounds = {"bounds": [exact_bound(dice, row, agents) for row in costs]}
        best = min(
            oracle.allocations(agents, len(chores)),
            key=lambda split: max(oracle.cost(costs[agent], bundle) for bundle in split),
        )
        lie = {
            "lie": ["99"] * len(chores),
            "lottery_after_lie": entries(random_lottery(dice, agents, chores)),
        }
        breaches = [
            {"property": "tie", **lie},
            {"property": "ef", "other": dice.randrange(agents)},
            {"property": "equal-marginal", "chore": dice.choice(chores)},
            {"property": "mms", "ratio": str(ratio)},
        ]
        for document in [
            certificate("lottery", {**common, "ratio": str(ratio), "marginals": marginals}, bounds),
            *(
                certificate("violation", {**common, "agent": agent, **b}, {"partition": best})
                for b in breaches
            ),
        ]:
            assert accepts(document) == is_true(document), document


def test_tables_are_accepted_exactly_when_true():
    dice = random.Random(2)
    for _ in range(250):
        agents, quantities = dice.randint(2, 3), [dice.randint(1, 2) for _ in range(2)]
        copies = [e for e, quantity in enumerate(quantities) for _ in range(quantity)]
        bases, eps = [[Fraction(1), Fraction(5, 2)], [Fraction(3), Fraction(1)]], Fraction(1, 3)
        slopes = [[dice.randint(-1, 6) for _ in range(2)] for _ in range(2)]
        rows = [[bases[r][e] + slopes[r][e] * eps for e in copies] for r in range(2)]
        if rows[0] == rows[1]:
            continue
        profiles = dice.sample(
            [[0] * k + [1] * (agents - k) for k in range(agents + 1)], dice.randint(1, 3)
        )
        table = [random_lottery(dice, agents, range(len(copies))) for _ in profiles]
        ratio = max(worst_ratio([rows[r] for r in p], lot) for p, lot in zip(profiles, table))
        claim = {
            "agents": agents,
            "quantities": quantities,
            "reports": [[[str(a), b] for a, b in zip(*pair)] for pair in zip(bases, slopes)],
            "profiles": profiles,
            "require": dice.sample(["tie", "ef", "equal-marginal"], dice.randint(0, 2)),
            "eps": str(eps),
            "ratio": str(ratio - dice.choice([0, 0, 0, TINY])),
            "table": [
                entries((p, [[copies[e] for e in b] for b in a]) for p, a in lot) for lot in table
            ],
        }
        bounds = [exact_bound(dice, row, agents) for row in rows]
        document = certificate("mechanism", claim, {"bounds": bounds})
        assert accepts(document) == is_true(document), document


def mean_cost(held, row, report):
    costs = [oracle.cost(row, bundle) for r, bundle in held if r == report]
    return sum(costs) / len(costs)


def weighted_sum_is_positive(claim, evidence):
    """The specification, by brute force at one tiny ε."""

    def at_tiny(polynomial):
        return sum(Fraction(x) * TINY**k for k, x in enumerate(polynomial))

    agents, copies = (
        claim["agents"],
        [e for e, q in enumerate(claim["quantities"]) for _ in range(q)],
    )
    costs = [list(map(at_tiny, row)) for row in claim["reports"]]
    leading = [
        [Fraction(c[not any(x[0] != "0" for x in row)]) for c in row] for row in claim["reports"]
    ]
    caps = [max(oracle.cost(row, b) for b in p) for row, p in zip(leading, evidence["partitions"])]
    total = 0
    for index, profile in enumerate(claim["profiles"]):
        sums = []
        for split in oracle.allocations(agents, len(copies)):
            held = [(r, [copies[e] for e in bundle]) for r, bundle in zip(profile, split)]
            if any(
                caps[r] and oracle.cost(leading[r], b) >= Fraction(claim["ratio"]) * caps[r]
                for r, b in held
            ):
                continue

            mean = partial(mean_cost, held)
            sums.append(0)
            for c in evidence["constraints"]:
                there, weight = list(claim["profiles"][c["profile"]]), at_tiny(c["weight"])
                if c["property"] == "equal-marginal":
                    if c["profile"] == index:
                        unit = [e == c["chore"] for e in range(len(claim["quantities"]))]
                        sums[-1] += weight * (
                            mean(unit, c["report"]) - Fraction(copies.count(c["chore"]), agents)
                        )
                    continue
                if c["property"] == "tie":
                    there[there.index(c["report"])] = c["other"]
                if c["profile"] == index:
                    sums[-1] += weight * mean(costs[c["report"]], c["report"])
                if sorted(there) == profile:
                    sums[-1] -= weight * mean(costs[c["report"]], c["other"])
        if not sums:
            return True
        total += min(sums)
    return total > 0


def test_weighted_sums_are_accepted_exactly_as_specified():
    dice, verdicts = random.Random(3), []
    for _ in range(700):
        agents, quantities = dice.randint(2, 3), [dice.randint(1, 2) for _ in range(2)]
        copies = [e for e, quantity in enumerate(quantities) for _ in range(quantity)]
        profiles = dice.sample(
            [[0] * k + [1] * (agents - k) for k in range(agents + 1)], dice.randint(1, 2)
        )
        constraints = []
        for _ in range(dice.randint(1, 3)):
            index, name = (
                dice.randrange(len(profiles)),
                dice.choice(["tie", "ef", "equal-marginal"]),
            )
            there, report = list(profiles[index]), dice.choice(profiles[index])
            other = dice.choice(there)
            if name == "tie":
                other = there[there.index(report)] = 1 - report
            low = -2 if name == "equal-marginal" else 0
            weight = [str(Fraction(dice.randint(low, 2), 2)) for _ in range(dice.randint(1, 4))]
            if sorted(there) in profiles:
                keys = {
                    "profile": index,
                    "report": report,
                    "other": other,
                    "chore": dice.randrange(2),
                }
                constraints.append({"property": name, "weight": weight, **keys})
        claim = {
            "agents": agents,
            "quantities": quantities,
            "reports": [
                [[dice.choice(["0", "0", "1/2", "1", "2"]), dice.choice("012")] for _ in range(2)]
                for _ in range(2)
            ],
            "profiles": profiles,
            "require": ["tie", "ef", "equal-marginal"],
            "ratio": dice.choice(["1/2", "2/3", "1", "1", "4/3", "3/2"]),
        }
        evidence = {
            "constraints": constraints,
            "partitions": [random_lottery(dice, agents, copies)[0][1] for _ in range(2)],
        }
        verdicts.append(weighted_sum_is_positive(claim, evidence))
        assert accepts(certificate("impossibility", claim, evidence)) == verdicts[-1], (
            claim,
            evidence,
        )
    assert 100 < sum(verdicts) < 600
