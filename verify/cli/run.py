"""`choreproof run`: one draw or the whole lottery, always certified."""

import secrets
import time
from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence

from flint import fmpq

from certificates import Invalid, Unreadable
from mechanisms import InputError, Instance, certify_lottery, certify_realization, maximin_share
from mechanisms.catalog import Choice, choose
from mechanisms.core.certify import Certificate
from mechanisms.core.costs import cost_of
from mechanisms.core.rationals import rational
from verify.display.text import readable, table
from verify.verdicts import Exit, Verdict

from .files import load_instance, save_certificate
from .terminal import Output, note

_MOST_NAMED = 30
_SECONDS_FOR_SHARES, _MOST_FOR_SHARES = 0.2, 200  # the true MMS is shown only if it comes cheaply


def execute(options: Namespace) -> Output:
    instance = load_instance(options)
    name = options.mechanism or ("nomination" if options.k else "auto")
    choice = choose(name, len(instance.agents), options.k)
    if choice.note:
        note(f"note: {choice.note}")
    data: dict[str, object] = {
        "mechanism": choice.name,
        "k": choice.k,
        "ratio": str(choice.ratio),
        "agents": instance.agents,
        "chores": instance.chores,
        "reading": instance.reading,
    }
    lottery = choice.run(instance.costs)
    try:
        if options.lottery:
            certificate = certify_lottery(instance.costs, lottery, choice.ratio)
            data |= {key: certificate["claim"][key] for key in ("lottery", "marginals")}
        else:
            seed = secrets.randbits(48) if options.seed is None else options.seed
            certificate = certify_realization(instance.costs, lottery.draw(seed), choice.ratio)
            data |= {"seed": seed, "allocation": certificate["claim"]["allocation"]}
    except Unreadable as error:
        raise InputError(f"{options.file}: too large to certify: {error}") from None
    except Invalid as error:
        message = f"the checker rejected the result, which is a fault in choreproof: {error}"
        return Output({**data, "verdict": Verdict.UNDECIDED}, lambda: [message], Exit.UNDECIDED)
    saved = save_certificate(options.cert, certificate)

    def lines() -> Iterator[str]:
        yield _heading(choice, data.get("seed"))
        yield ""
        yield from (_lottery_lines if options.lottery else _draw_lines)(instance, certificate)
        yield ""
        ratio = readable(choice.ratio)
        yield f"{Verdict.CERTIFIED}: no agent pays more than {ratio} times her maximin share"
        yield from saved

    return Output({**data, "verdict": Verdict.CERTIFIED}, lines)


def _heading(choice: Choice, seed: object) -> str:
    name = choice.name if choice.k is None else f"{choice.name} (k={choice.k})"
    return f"mechanism {name}, " + ("whole lottery" if seed is None else f"seed {seed}")


def _draw_lines(instance: Instance, certificate: Certificate) -> Iterator[str]:
    rows, deadline = [], time.monotonic() + _SECONDS_FOR_SHARES
    for agent, bundle in enumerate(certificate["claim"]["allocation"]):
        row = instance.costs[agent]
        cost = cost_of(row, bundle)
        share, exact = rational(certificate["evidence"]["bounds"][agent]["at_least"]), False
        if len(row) <= _MOST_FOR_SHARES and (left := deadline - time.monotonic()) > 0:
            found = maximin_share(row, len(instance.agents), left / 4)
            share, exact = rational(found.low), found.low == found.high
        ratio = cost / share if share else fmpq(0)
        shown = (share, ratio) if exact else (f">= {share}", f"<= {ratio}")
        numbers = map(readable, (cost, *shown))
        rows.append((instance.agents[agent], *numbers, bundle_names(instance.chores, bundle)))
    return table(["agent", "cost", "MMS", "ratio", "chores"], rows)


def _lottery_lines(instance: Instance, certificate: Certificate) -> Iterator[str]:
    claim = certificate["claim"]
    yield from table(
        ["probability", "agent", "cost", "chores"],
        (
            (
                readable(outcome["probability"]) if agent == 0 else "",
                instance.agents[agent],
                readable(cost_of(instance.costs[agent], bundle)),
                bundle_names(instance.chores, bundle),
            )
            for outcome in claim["lottery"]
            for agent, bundle in enumerate(outcome["allocation"])
        ),
    )
    yield ""
    yield from table(
        ["agent", "expected cost", "chance of each chore, in order"],
        (
            (
                name,
                readable(sum(c * rational(x) for c, x in zip(row, chances))),
                readable(" ".join(chances)),
            )
            for name, row, chances in zip(instance.agents, instance.costs, claim["marginals"])
        ),
    )


def bundle_names(names: Sequence[str], bundle: Iterable[int]) -> str:
    named = [names[chore] for chore in bundle]
    if len(named) > _MOST_NAMED:
        named[_MOST_NAMED:] = [f"and {len(named) - _MOST_NAMED:,} more (see --json)"]
    return ", ".join(named) or "(none)"
