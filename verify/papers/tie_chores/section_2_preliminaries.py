"""Section 2: elementary bounds on the MMS."""

import z3

from verify.claims import Evidence, Implication, Statement, instead, proved_by_z3
from verify.smt import descending, splits_within, total

section_2 = Statement(
    "section-2",
    "Section 2's definitions",
    "The formal definitions can fail: a manipulable mechanism is not truthful, and a dictatorship "
    "is neither envy-free nor within 1.99. The MMS exists, and is 6 for costs 3, 3, 2, 2, 2.",
    gap="its proof in Coq",
    coq="definitions_bite",
)

lemma_2_4 = Statement(
    "lemma-2.4",
    "Lemma 2.4",
    "An agent's MMS is at least her average bundle, her dearest chore and (Section 4.2) twice her "
    "(n+1)-th dearest.",
    gap="a proof for every n, m (small sizes hold)",
    coq="lemma_2_4",
)


@lemma_2_4.check
def elementary_bounds(thorough: bool) -> Evidence:
    agents, chores = (6, 12) if thorough else (5, 10)
    c, mms = z3.RealVector("c", chores), z3.Real("mms")
    claims = (
        Implication(
            f"n={n}",
            given={"costs are ranked": descending(c), "a partition": splits_within(c, n, mms)},
            then=z3.And(total(c) <= n * mms, c[0] <= mms, 2 * c[n] <= mms, c[n - 1] + c[n] <= mms),
            control=instead("twice the n-th dearest", 2 * c[n - 1] <= mms),
        )
        for n in range(1, agents + 1)
    )
    return proved_by_z3(f"all costs, n=1…{agents}, m ≤ {chores}", *claims)
