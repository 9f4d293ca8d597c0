"""The envelope of a certificate, and the choice of a check by its kind."""

import hashlib
import json
import os
from decimal import Decimal
from typing import Any

from .impossibility import check_impossibility
from .reading import Node, parse
from .runs import check_lottery, check_realization
from .shares import check_mms
from .tables import check_mechanism
from .violations import check_violation
from .work import Unreadable, limited

FORMAT = "choreproof/1"
MAX_BYTES = 256 * 2**20
KINDS = {
    "realization": check_realization,
    "lottery": check_lottery,
    "mms": check_mms,
    "impossibility": check_impossibility,
    "mechanism": check_mechanism,
    "violation": check_violation,
}


def check(certificate: object) -> str:
    """The claim as a sentence if the parsed certificate establishes it; else raises Rejected."""
    root = Node(certificate, "")
    version = root["format"].value
    if version != FORMAT:
        found = ascii(version[:40]) if isinstance(version, str) else "that is not text"
        raise Unreadable(f"unknown format version {found}: this checker reads {FORMAT}")
    root.only("format", "kind", "claim", "evidence")
    check_kind, claim = KINDS[root["kind"].word(KINDS)], root["claim"]
    sentence = limited(lambda: check_kind(claim, root["evidence"]))
    return f"{sentence} (claim {hashlib.sha256(compact(claim.value).encode()).hexdigest()[:12]})."


def compact(value: Any) -> str:
    """As JSON with sorted keys and no spaces."""
    try:
        return json.dumps(value, sort_keys=True, separators=(",", ":"))
    except ValueError:  # a caller's integer has more digits than `json` will write
        if isinstance(value, dict):
            return "{" + ",".join(f'"{key}":{compact(value[key])}' for key in sorted(value)) + "}"
        if isinstance(value, list):
            return "[" + ",".join(map(compact, value)) + "]"
        return f"{Decimal(value):f}"


def check_file(path: str | os.PathLike[str]) -> str:
    """`check`, for a certificate stored as JSON."""
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise Unreadable(f"cannot be read: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise Unreadable(f"is larger than the limit of {MAX_BYTES >> 20} MiB")
    try:
        return check(parse(data))
    except MemoryError:
        raise Unreadable("checking it needs more memory than there is") from None
