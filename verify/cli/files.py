"""The files that commands read and write."""

import os
import tempfile
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

from certificates.reading import count
from mechanisms import InputError, Instance, read_instance
from mechanisms.core.certify import Certificate, to_json
from mechanisms.files.options import Reading
from mechanisms.files.saving import save

from .terminal import note


def load_instance(options: Namespace) -> Instance:
    require_writable(options.cert, sources=[options.file])
    instance = read_instance(options.file, **reading_of(options)._asdict())
    size = f"{count(len(instance.agents), 'agent')}, {count(len(instance.chores), 'chore')}"
    note(f"read {options.file}: {size} ({instance.reading})")
    return instance


def reading_of(options: Namespace) -> Reading:
    return Reading(*(getattr(options, name) for name in Reading._fields))


def require_writable(*targets: str | None, sources: Iterable[str] = ()) -> None:
    """Fail before the work, not after it; and never write over an input or another output."""
    taken = {os.path.realpath(source): "is the input file" for source in sources}
    for target in filter(None, targets):
        place = os.path.realpath(target)
        if place in taken:
            raise InputError(f"{target} {taken[place]}; write the result somewhere else")
        taken[place] = "is named for two different outputs"
        if target.endswith("/") or os.path.isdir(place):
            raise InputError(f"cannot write {target}: it is a folder; name a file in it")
        if os.path.isfile(place) or not os.path.exists(place):
            try:
                tempfile.TemporaryFile(
                    dir=next(p for p in Path(place).parents if p.exists())
                ).close()
            except OSError as error:
                raise InputError(f"cannot write {target}: {error.strerror}") from None


def save_certificate(path: str | None, certificate: Certificate) -> list[str]:
    """The line that says where it went."""
    if path is None:
        return []
    save(path, to_json(certificate))
    return [f"certificate saved to {path}"]
