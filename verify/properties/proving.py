"""`prove`: a mechanism's claims for all real costs at one size."""

import time
from collections.abc import Iterable
from fractions import Fraction

from mechanisms.errors import InputError
from verify.progress import progress_bar
from verify.verdicts import Verdict
from verify.workers import Pool, Unfinished, pool_for

from .counterexamples import OUTPUT
from .outputs import Mechanism
from .results import DEFAULT_CLAIMS, ClaimResult, Findings, Question
from .targets import as_mechanism
from .walking import FindLie, Progress, Walk, Walker

MAX_UNKNOWNS = 200
_FIRST_SLICE, _LONGEST_SLICE = 0.05, 2.0  # seconds; short at first, so that all workers get busy


def prove(
    mechanism: Mechanism | str,
    agents: int,
    chores: int,
    *,
    ratio: object = None,
    claims: str | Iterable[str] = DEFAULT_CLAIMS,
    time_limit: float = 300,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> Findings:
    """Decide the claims for all nonnegative real costs. With no ratio, find the exact worst one."""
    question = Question.of(agents, chores, claims, ratio)
    if question.agents * question.chores > MAX_UNKNOWNS:
        raise InputError(f"prove takes at most {MAX_UNKNOWNS} costs in all; use audit at this size")
    proof = _Proof(question, time.monotonic() + float(time_limit))
    walker = Walker(
        as_mechanism(mechanism, question.agents), question.agents, question.chores, question.ratio
    )
    with pool_for(walker, workers, scheduler) as pool:
        try:
            proof.walk(pool, progress)
            proof.find_lies(pool)
        except Unfinished as error:
            proof.state.undecided.setdefault(OUTPUT, f"{error} after {proof.state.paths:,} paths")
    return Findings(tuple(map(proof.result, question.claims)))


class _Proof:
    def __init__(self, question: Question, deadline: float) -> None:
        self.question, self.deadline, self.state = question, deadline, Progress()
        self.proved: set[str] = set()

    def open_claims(self) -> tuple[str, ...]:
        closed = self.state.refuted.keys() | self.state.undecided.keys()
        return () if OUTPUT in closed else tuple(c for c in self.question.claims if c not in closed)

    def absorb(self, answer: Progress) -> None:
        state = self.state
        state.paths, state.worst = state.paths + answer.paths, max(state.worst, answer.worst)
        state.refuted = answer.refuted | state.refuted
        state.undecided = answer.undecided | state.undecided
        state.doubt = state.doubt or answer.doubt
        state.diagrams.absorb(answer.diagrams)

    def walk(self, pool: Pool[Walk | FindLie, Progress], shown: bool) -> None:
        started = time.monotonic()
        pool.submit(Walk((), self.open_claims(), Fraction(0), _FIRST_SLICE))
        with progress_bar(shown, "paths") as bar:
            for _, answer in pool.answers(self.deadline):
                self.absorb(answer)
                bar.update(answer.paths)
                if not (claims := self.open_claims()):
                    return
                seconds = min(_LONGEST_SLICE, _FIRST_SLICE + (time.monotonic() - started) / 4)
                pool.submit(*(Walk(t, claims, self.state.worst, seconds) for t in answer.pending))
        if self.state.diagrams.roots is None:
            raise Unfinished("the paths that came back do not cover all costs")
        self.proved |= set(self.open_claims()) - {"tie"}

    def find_lies(self, pool: Pool[Walk | FindLie, Progress]) -> None:
        if "tie" not in self.open_claims():
            return
        diagrams = self.state.diagrams
        roots = diagrams.roots or ()
        pool.submit(*(FindLie(a, list(diagrams.nodes_under(root))) for a, root in enumerate(roots)))
        for _, answer in pool.answers(self.deadline):
            self.absorb(answer)
            if {"tie", OUTPUT} & self.state.refuted.keys():
                return
        if len(roots) == self.question.agents and "tie" in self.open_claims():
            self.proved.add("tie")
        if OUTPUT in self.state.undecided:  # it differed on replay, so the walk shows nothing
            self.proved.clear()

    def result(self, claim: str) -> ClaimResult:
        state, ratio = self.state, self.question.ratio if claim == "mms" else None
        scope = f"all real costs, {self.question.size}" + (f", ratio {ratio}" if ratio else "")
        if found := state.refuted.get(OUTPUT) or state.refuted.get(claim):
            return ClaimResult.refuted(claim, scope, found, state.paths)
        if claim not in self.proved or state.doubt:
            obstacle = state.undecided.get(claim) or state.undecided.get(OUTPUT)
            why = "; ".join(filter(None, (state.doubt, obstacle)))
            return ClaimResult(claim, Verdict.UNDECIDED, scope, why, ratio, state.paths)
        if claim == "mms" and ratio is None:
            ratio, scope = state.worst, f"{scope}: the worst ratio is exactly {state.worst}"
        return ClaimResult(
            claim, Verdict.PROVED, scope, f"{state.paths:,} paths", ratio, state.paths
        )
