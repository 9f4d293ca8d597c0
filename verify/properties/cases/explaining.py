"""A counterexample in words and tables."""

from collections.abc import Iterator

from verify.display.text import readable, table

from ..calling.outputs import distribution
from ..runs import Line, nouns
from .counterexamples import Counterexample


def explain(found: Counterexample) -> Iterator[str]:
    item, number = nouns(found.goods)
    costs = found.case.costs
    lines = [Line(f"true {number}s of agent {agent}", row) for agent, row in enumerate(costs)]
    lines += found.fault.lines
    last = number if found.outcome else f"expected {number}"
    header = [item, *map(str, range(len(costs[0]))), last * any(x.total != "" for x in lines)]
    sentence, *source = found.fault.sentence.partition(", at ")  # quoted code stays as it is
    if found.outcome and (chance := distribution(found.outcomes)[found.outcome]) != 1:
        sentence += f"; that outcome has probability {chance}"
    yield "".join([readable(sentence), *source])
    cells = [[label, *map(readable, (*row, total))] for label, row, total in lines]
    yield from (f"  {line}" for line in table(header, cells))
