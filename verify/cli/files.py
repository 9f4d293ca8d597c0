"""The files that commands read and write."""

import os
from argparse import Namespace

from certificates.reading import count
from mechanisms import InputError, Instance, read_instance
from mechanisms.certify import Certificate, to_json
from mechanisms.files.options import Reading
from mechanisms.saving import save

from .terminal import note


def load_instance(options: Namespace) -> Instance:
    refuse_overwriting(options.file, options.cert)
    instance = read_instance(options.file, **reading_of(options)._asdict())
    size = f"{count(len(instance.agents), 'agent')}, {count(len(instance.chores), 'chore')}"
    note(f"read {options.file}: {size} ({instance.reading})")
    return instance


def reading_of(options: Namespace) -> Reading:
    return Reading(*(getattr(options, name) for name in Reading._fields))


def refuse_overwriting(source: str, target: str | None) -> None:
    both_exist = target and os.path.isfile(source) and os.path.isfile(target)
    if target and both_exist and os.path.samefile(source, target):
        raise InputError(f"{target} is the input file; write the result somewhere else")


def save_certificate(path: str | None, certificate: Certificate) -> list[str]:
    """The line that says where it went."""
    if path is None:
        return []
    save(path, to_json(certificate))
    return [f"certificate saved to {path}"]
