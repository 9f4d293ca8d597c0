"""Checks this bundle with nothing installed: python3 -S check.py

It compares every file with its hash in manifest.json, and gives each certificate to the checker in
certificates/. It does not solve the SMT-LIB queries; any SMT solver can.
"""

import hashlib
import json
import sys
from pathlib import Path

MANIFEST = "manifest.json"
MANIFEST_FORMAT = "choreproof-bundle/1"


def read_manifest(folder: Path) -> tuple[dict[str, str], list[str]] | None:
    """Each file's SHA-256, and the certificates' paths; None if this is no bundle's manifest."""
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        hashes = {str(path): str(digest) for path, digest in manifest["files"].items()}
        cited = [str(path) for row in manifest["claims"] for path in row["evidence"]]
        is_ours = manifest["format"] == MANIFEST_FORMAT
    except (OSError, ValueError, RecursionError, LookupError, TypeError, AttributeError):
        return None
    hashes |= {path: "no hash" for path in cited if path not in hashes}
    return (hashes, [path for path in hashes if path.endswith(".json")]) if is_ours else None


def damaged_files(folder: Path, hashes: dict[str, str]) -> dict[str, str]:
    damaged = {}
    for path, digest in hashes.items():
        if not (folder / path).is_file():
            damaged[path] = "is in the manifest, but missing"
        elif hashlib.sha256((folder / path).read_bytes()).hexdigest() != digest:
            damaged[path] = "was altered: it does not match its hash in the manifest"
    return damaged


def say(line: str) -> None:
    print("".join(c if c.isprintable() and c.isascii() else ascii(c)[1:-1] for c in line))


def main() -> int:
    folder = Path(__file__).resolve().parent
    manifest = read_manifest(folder)
    if manifest is None:
        say(f"FAILED  {MANIFEST} is missing or unreadable, so this bundle is not complete")
        return 2
    hashes, certificates = manifest
    failures = damaged_files(folder, hashes)
    if not any(path.endswith(".py") for path in failures):
        sys.dont_write_bytecode = True
        sys.path.insert(0, str(folder))
        from certificates import Rejected, check_file

        for path in certificates:
            try:
                statement = check_file(folder / path).replace("ε", "epsilon")
                if path not in failures:
                    say(f"valid   {path}: {statement}")
            except Rejected as error:
                failures.setdefault(path, str(error))
    for path, reason in failures.items():
        say(f"FAILED  {path}: {reason}")
    if failures:
        return 1
    if not certificates:
        say("The files match the manifest, but none is a certificate: nothing was checked.")
        return 3
    say(f"All {len(certificates)} certificates are valid, and all files match the manifest.")
    say("Only rows marked `certified` rest on certificates. See index.html for the others.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
