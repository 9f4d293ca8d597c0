"""`prove`: a mechanism's claims for all real costs at one size."""

import time

from mechanisms.core.errors import InputError
from verify.display.progress import progress_bar
from verify.runtime.workers import Pool, Unfinished, pool_for
from verify.verdicts import Verdict

from ..auditing.audit import spans
from ..auditing.hunting import Batch, default_examples
from ..calling.outputs import Mechanism
from ..calling.targets import as_mechanism
from ..questions import DEFAULT_CLAIMS, OUTPUT, Names, Question
from ..results import ClaimResult, Findings
from .walking import FindLie, Piece, Progress, Walk, Walker

MAX_UNKNOWNS = 200
_FIRST_SLICE, _LONGEST_SLICE = 0.05, 2.0  # seconds; short at first, so that all workers get busy
_FIRST_CASES = range(24)
_WALKED_PER_HUNTED = 5  # seconds
_SMALL_DIAGRAM = 100  # nodes; the question about lies on a larger one may take long


def prove(
    mechanism: Mechanism | str,
    agents: int,
    chores: int,
    *,
    ratio: object = None,
    claims: Names = DEFAULT_CLAIMS,
    goods: bool = False,
    domain: Names | None = None,
    time_limit: float = 300,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> Findings:
    """Decide the claims for all nonnegative real costs. With no ratio, find the exact worst one."""
    question = Question.of(agents, chores, claims, ratio, goods, domain)
    if question.agents * question.chores > MAX_UNKNOWNS:
        raise InputError(f"prove takes at most {MAX_UNKNOWNS} costs in all; use audit at this size")
    deadline = time.monotonic() + float(time_limit)
    walker = Walker(as_mechanism(mechanism, question.agents), question)
    with pool_for(walker, workers, scheduler) as pool:
        proof = _Proof(question, pool, deadline)
        try:
            proof.run(progress)
        except Unfinished as error:
            proof.state.undecided.setdefault(OUTPUT, f"{error} after {proof.state.paths:,} paths")
    return Findings(tuple(map(proof.result, question.claims)))


class _Proof:
    """Walks the paths, and tries `audit`'s cases beside them: those refute sooner, if at all."""

    def __init__(self, question: Question, pool: Pool[Piece, Progress], deadline: float) -> None:
        self.question, self.pool, self.deadline, self.state = question, pool, deadline, Progress()
        self.proved: set[str] = set()
        self.unhunted = spans(0, default_examples(question))

    def run(self, shown: bool) -> None:
        self.pool.submit(Batch(_FIRST_CASES, self.refutable() or (OUTPUT,), seconds=_FIRST_SLICE))
        for _, answer in self.pool.answers(self.deadline):
            self.absorb(answer)
        if self.open_claims():
            self.walk(shown)
        if "tie" in self.open_claims():
            self.find_lies()
        self.hunt()

    def open_claims(self) -> tuple[str, ...]:
        closed = self.state.refuted.keys() | self.state.undecided.keys()
        return () if OUTPUT in closed else tuple(c for c in self.question.claims if c not in closed)

    def refutable(self) -> tuple[str, ...]:
        state = self.state
        if state.erratic or OUTPUT in state.refuted:
            return ()
        settled = {*state.refuted, *(() if state.doubt else self.proved)}
        settled |= {"mms"} if self.question.setting.ratio is None else set()
        return tuple(claim for claim in self.question.claims if claim not in settled)

    def absorb(self, answer: Progress) -> None:
        state = self.state
        state.paths, state.liars = state.paths + answer.paths, state.liars + answer.liars
        state.worst = self.question.setting.worst(state.worst, answer.worst)
        state.refuted = answer.refuted | state.refuted
        state.undecided = answer.undecided | state.undecided
        state.doubt, state.erratic = state.doubt or answer.doubt, state.erratic or answer.erratic
        if OUTPUT in answer.undecided:  # its other runs show nothing either
            self.proved.clear()
        state.diagrams.absorb(answer.diagrams)

    def walk(self, shown: bool) -> None:
        started, credit, hunting = time.monotonic(), -_FIRST_SLICE, False
        self.pool.submit(Walk((), self.open_claims(), None, _FIRST_SLICE))
        with progress_bar(shown, "paths") as bar:
            for piece, answer in self.pool.answers(self.deadline):
                self.absorb(answer)
                bar.update(answer.paths)
                if not (claims := self.open_claims()):
                    self.pool.withdraw()
                    return
                seconds = min(_LONGEST_SLICE, _FIRST_SLICE + (time.monotonic() - started) / 4)
                worst = self.state.worst
                self.pool.submit(*(Walk(t, claims, worst, seconds) for t in answer.pending))
                if isinstance(piece, Batch):
                    credit, hunting = credit - answer.seconds, False
                else:
                    credit += answer.seconds / _WALKED_PER_HUNTED
                if credit > 0 and not hunting and self.pool.outstanding:
                    hunting = self.start_hunt()
        if self.state.diagrams.roots is None:
            raise Unfinished("the paths that came back do not cover all costs")
        if not self.state.paths:
            self.state.undecided[OUTPUT] = "the domain is empty, so nothing was checked"
        self.proved |= set(self.open_claims()) - {"tie"}

    def start_hunt(self) -> bool:
        if not (self.unhunted and self.refutable()):
            return False
        self.pool.submit(Batch(self.unhunted.pop(0), self.refutable()))
        return True

    def hunt(self) -> None:
        """All the cases left, for the claims that are neither proved nor refuted."""
        while self.pool.outstanding < 2 and self.start_hunt():
            pass
        for _, answer in self.pool.answers(self.deadline):
            self.absorb(answer)
            if not self.refutable():
                return
            self.start_hunt()

    def find_lies(self) -> None:
        diagrams = self.state.diagrams
        roots = diagrams.roots or ()
        pieces = [FindLie(a, list(diagrams.nodes_under(root))) for a, root in enumerate(roots)]
        if any(len(piece.nodes) > _SMALL_DIAGRAM for piece in pieces):
            self.hunt()
            if "tie" not in self.open_claims():
                return
        self.pool.submit(*pieces)
        for _, answer in self.pool.answers(self.deadline):
            self.absorb(answer)
            if {"tie", OUTPUT} & self.state.refuted.keys():
                self.pool.withdraw()
                return
        if not self.state.liars:
            self.state.undecided.setdefault("tie", "no lie stays inside the domain")
        if len(roots) == self.question.agents and "tie" in self.open_claims():
            self.proved.add("tie")

    def result(self, claim: str) -> ClaimResult:
        state, ratio = self.state, self.question.ratio_of(claim)
        scope = f"all real {self.question.setting.numbers}, {self.question.size}"
        scope += f", ratio {ratio}" * (ratio is not None)
        if found := state.refuted.get(OUTPUT) or state.refuted.get(claim):
            return ClaimResult.refuted(claim, scope, found, state.paths)
        if claim not in self.proved or state.doubt:
            obstacle = state.undecided.get(claim) or state.undecided.get(OUTPUT)
            why = "; ".join(filter(None, (state.doubt, obstacle)))
            return ClaimResult(claim, Verdict.UNDECIDED, scope, why, ratio, state.paths)
        if claim == "mms" and ratio is None:
            ratio = state.worst
            found_ratio = f"the worst ratio is exactly {ratio}"
            scope += f": {'every share is 0, so any ratio holds' if ratio is None else found_ratio}"
        return ClaimResult(
            claim, Verdict.PROVED, scope, f"{state.paths:,} paths", ratio, state.paths
        )
