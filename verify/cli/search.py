"""`choreproof search`: look for reports that force a ratio."""

import json
from argparse import Namespace

from mechanisms.core.errors import InputError
from mechanisms.core.rationals import as_fraction, rational
from mechanisms.files.saving import save
from verify.bounds.searching.ledger import Ledger
from verify.bounds.searching.search import search
from verify.bounds.searching.shapes import BUILT_IN, load_shape
from verify.verdicts import Exit, Verdict

from .bound import as_json, certificate_paths, save_both, summary
from .files import require_writable
from .terminal import Output


def execute(options: Namespace) -> Output:
    try:
        ratio = as_fraction(rational(options.at_least))
    except InputError as error:
        raise InputError(f"--at-least: {error}") from None
    if ratio <= 1:
        raise InputError("--at-least must be above 1; any single report forces a ratio of 1")
    shapes = [load_shape(name, options.agents) for name in options.shape or BUILT_IN]
    state = options.state or (options.out and f"{options.out}.state")
    outputs = (options.out, state, *certificate_paths(options.cert))
    require_writable(*outputs, sources=set(options.shape or ()) - set(BUILT_IN))
    ledger = Ledger(state)
    limits = (options.time_limit, ledger, options.workers, options.scheduler)
    found = search(shapes, options.chores, ratio, *limits, progress=True)
    scope = f"{', '.join(s.name for s in shapes)}; n={options.agents}, m={options.chores}"
    if found.find is None:
        data: dict[str, object] = {"ratio": None, "reports": None, "scope": scope}
        if found.none_exists:
            text = (
                f"none exists: Z3 ruled out all real costs for {ratio} with these shapes ({scope})"
            )
            text += "; a ratio that is only a limit as ε → 0 needs a slightly lower --at-least"
            data |= {"verdict": Verdict.REFUTED, "outcome": "none exists", "detail": text}
            return Output(data, lambda: [text], Exit.REFUTED)
        done = f"{found.ruled_out} of {found.attempts} class sizes ruled out"
        text = f"undecided: {done}; {found.detail}"
        hint = "" if ledger.path else "; pass --state FILE to be able to resume"
        data |= {"verdict": Verdict.UNDECIDED, "outcome": "unfinished", "detail": text}
        return Output(data, lambda: [text + hint], Exit.UNDECIDED)
    shape_name, document, certified = found.find
    saved = save_both(options.cert, certified)
    if options.out:
        save(options.out, json.dumps(document) + "\n")
        saved.append(f"reports saved to {options.out}")
    data = {**as_json(certified), **document, "outcome": "found", "shape": shape_name}
    heading = [f"found with the shape {shape_name}:", json.dumps(document), ""]
    return Output(data, lambda: [*heading, *summary(certified), *saved])
