"""The files that commands read and write."""

import os
from argparse import Namespace

from mechanisms import InputError, Instance, read_instance
from mechanisms.certify import Certificate, to_json
from mechanisms.saving import save


def load_instance(options: Namespace) -> Instance:
    refuse_overwriting(options.file, options.cert)
    return read_instance(options.file)


def refuse_overwriting(source: str, target: str | None) -> None:
    if target and os.path.isfile(source) and os.path.isfile(target):  # noqa: SIM102
        if os.path.samefile(source, target):
            raise InputError(f"{target} is the input file; write the result somewhere else")


def save_certificate(path: str | None, certificate: Certificate) -> list[str]:
    """The line that says where it went."""
    if path is None:
        return []
    save(path, to_json(certificate))
    return [f"certificate saved to {path}"]
