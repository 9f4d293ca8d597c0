"""A counterexample in words and tables."""

from collections.abc import Iterator, Sequence

from verify.text import readable, table

from .counterexamples import OUTPUT, Counterexample
from .outputs import marginals_of


def headline(found: Counterexample) -> str:
    agent, value, limit = f"agent {found.agent}", found.value, found.limit
    if found.claim == "mms":
        bundle = _bundle(found.outcomes[found.other][1][found.agent])
        allowed = f"{found.ratio} times her MMS of {limit}"
        return f"{agent} can get {bundle} at cost {value}, above {allowed}"
    return {
        OUTPUT: f"the mechanism is at fault: {found.error}",
        "tie": f"{agent} lowers her expected cost from {value} to {limit} by lying",
        "ef": f"{agent} expects to pay {value}, but only {limit} for agent {found.other}'s bundle",
        "equal-marginal": f"{agent} gets chore {found.other} with probability {value}, not {limit}",
    }[found.claim]


def explain(found: Counterexample) -> Iterator[str]:
    costs, agent = found.case.costs, found.agent
    chores = range(len(costs[0]))
    rows: list[Sequence[object]] = [
        (f"true costs of agent {index}", *row, "") for index, row in enumerate(costs)
    ]
    chances = marginals_of(found.outcomes, len(chores)) if found.outcomes else []
    last = "expected cost" if found.claim in ("tie", "ef") else ""
    if found.lying_outcomes is not None:
        lying = marginals_of(found.lying_outcomes, len(chores))
        rows.append((f"agent {agent}'s lie", *found.case.lie, ""))
        rows.append(("her chances, truthful", *chances[agent], found.value))
        rows.append(("her chances, lying", *lying[agent], found.limit))
    elif found.claim == "ef":
        rows.append((f"agent {agent}'s chances", *chances[agent], found.value))
        rows.append((f"agent {found.other}'s chances", *chances[found.other], found.limit))
    elif found.claim == "equal-marginal":
        rows.append((f"agent {agent}'s chances", *chances[agent], ""))
    elif found.claim == "mms":
        probability, allocation = found.outcomes[found.other]
        parts = {f"her bundle (probability {probability})": allocation[agent]}
        parts |= {
            f"her MMS partition, part {k + 1}": part for k, part in enumerate(found.partition)
        }
        for name, part in parts.items():
            held = (costs[agent][e] if e in part else "-" for e in chores)
            rows.append((name, *held, sum(costs[agent][e] for e in part)))
        last = "cost"
    sentence, *source = headline(found).partition(", at ")  # quoted code stays as it is
    yield "".join([readable(sentence), *source])
    cells = [list(map(readable, row)) for row in rows]
    yield from (f"  {line}" for line in table(["chore", *map(str, chores), last], cells))


def _bundle(chores: Sequence[int]) -> str:
    return f"chore{'s' * (len(chores) > 1)} {', '.join(map(str, chores))}"
