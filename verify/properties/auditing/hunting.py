"""Trying a batch of cases: the worker's side of `audit`, which `prove` also runs."""

import math
import random
import time
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from mechanisms import LotteryTooLarge

from ..calling.outputs import Inconclusive, Mechanism, lottery_or_none
from ..cases.consistency import Inconsistent, Watch, require_repeatable
from ..cases.counterexamples import Case, Trial
from ..cases.improvements import TooHard
from ..cases.schedules import SlotTrial, listable, scheduled
from ..domains import Domain
from ..questions import OUTPUT, Question, Setting
from .climbing import Climber
from .sampling import lie_for, sample

_LIES_TRIED = 6


class Batch(NamedTuple):
    numbers: range
    claims: tuple[str, ...]
    watched: bool = False  # whether to look for randomness too, which is slow
    seconds: float = math.inf


@dataclass
class Haul:
    tried: set[int] = field(default_factory=set)  # the hash of each distinct matrix of true costs
    lies: int = 0
    worst: Fraction | None = None
    failing: dict[str, Case] = field(default_factory=dict)
    obstacles: dict[str, str] = field(default_factory=dict)  # OUTPUT stands for every claim

    def add(self, later: "Haul", setting: Setting) -> None:
        self.tried |= later.tried
        self.lies, self.worst = self.lies + later.lies, setting.worst(self.worst, later.worst)
        self.failing = later.failing | self.failing
        self.obstacles = later.obstacles | self.obstacles

    def open_among(self, claims: tuple[str, ...]) -> list[str]:
        closed = self.failing.keys() | self.obstacles.keys()
        return [] if OUTPUT in closed else [claim for claim in claims if claim not in closed]


def default_examples(question: Question) -> int:
    return max(40, min(1000, 24_000 // (question.agents * question.chores)))


def hunt(mechanism: Mechanism, question: Question, seed: str, batch: Batch) -> Haul:
    mechanism, setting = listable(mechanism, question.agents, question.chores), question.setting
    # Watching and climbing list the lottery, which a trial on the slots is there to avoid.
    listed = mechanism is not scheduled or setting.goods
    watch = Watch(mechanism) if batch.watched and listed else None
    climber = Climber() if "mms" in batch.claims and listed else None
    haul, stop = Haul(), time.monotonic() + batch.seconds
    try:
        for number in batch.numbers:
            dice = random.Random(f"{seed}:{number}")
            costs = climber and climber.step(dice, number)
            costs = costs or sample(dice, number, question.agents, question.chores)
            if (case := _inside(setting.domain, costs, dice, "tie" in batch.claims)) is None:
                continue
            if watch and len(haul.tried) < 2:
                watch.run(lambda: lottery_or_none(mechanism, case.costs))
                require_repeatable(mechanism, case.costs, 1)
            trial = (Trial if listed else SlotTrial)(mechanism, case, setting)
            _try(trial, batch.claims, haul)
            if not haul.open_among(batch.claims) or time.monotonic() > stop:
                break
            if climber and "mms" in haul.open_among(batch.claims):
                climber.consider(trial)
    except (Inconsistent, LotteryTooLarge, Inconclusive) as error:
        haul.obstacles[OUTPUT] = str(error)
    return haul


def _inside(
    domain: Domain, drawn: list[list[Fraction]], dice: random.Random, lying: bool
) -> Case | None:
    """Costs like those drawn, with a lie if one is found that stays in the domain."""
    costs = next(filter(domain.contains, domain.near(drawn, dice)), None)
    if costs is None:
        return None
    for _ in range(_LIES_TRIED * lying):
        liar = dice.randrange(len(costs))
        for lie in domain.lies_near(costs, lie_for(dice, costs, liar), dice):
            if list(lie) != list(costs[liar]) and domain.allows(costs, liar, lie):
                return Case.of(costs, liar, lie)
    return Case.of(costs)


def _try(trial: Trial, claims: tuple[str, ...], haul: Haul) -> None:
    for claim in haul.open_among(claims):
        try:
            if found := trial.counterexample(claim):
                haul.failing.setdefault(found.claim, found.case)
        except TooHard as error:
            haul.obstacles[claim] = str(error)
    if "mms" in haul.open_among(claims) and trial.setting.ratio is None:
        haul.worst = trial.worst_ratio(haul.worst)
    haul.tried.add(hash(trial.case.costs))
    haul.lies += trial.case.liar is not None
