"""Having Coq compile the proofs of some statements, in a temporary folder."""

import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import TopologicalSorter
from pathlib import Path

from verify.runtime.workers import local_cores

from .audit import audit_file, objection
from .sources import STATEMENTS, Sources, path_of

WRITTEN_FOR = "8.16"
ROOTS = ("-Q", "Choreproof", "Choreproof", "-Q", "Paper", "Paper")


class _Refused(Exception):
    """Coq did not accept a file; the message says why."""


def installed_version() -> str | None:
    """None without `coqc` on the path."""
    if not shutil.which("coqc"):
        return None
    try:
        said = subprocess.run(["coqc", "--version"], capture_output=True, timeout=60, check=False)
    except (OSError, subprocess.TimeoutExpired):
        return "of unknown version"
    found = re.search(rb"version (\S+)", said.stdout)
    return found[1].decode(errors="replace") if found else "of unknown version"


def objections(
    sources: Sources,
    names: Sequence[str],
    time_limit: float,
    thorough: bool = False,
    compiled: Callable[[str], object] = lambda module: None,
) -> dict[str, str]:
    """For each statement, why it is not proved; empty text if Coq accepted a proof of it."""
    homes = {name: sources.proof_of(name) for name in names}
    proofs = {name: module for name, module in homes.items() if module}
    found = {x: f"no file has the theorem {x}_holds" for x in names if x not in proofs}
    with tempfile.TemporaryDirectory(prefix="choreproof-coq-") as folder:
        build = _Build(Path(folder), sources, time.monotonic() + time_limit)
        failures = build.compile(sources.needed_for([STATEMENTS, *proofs.values()]), compiled)
        for name, module in proofs.items():
            if failure := failures.get(STATEMENTS) or failures.get(module):
                found[name] = failure
        found |= build.audit({x: m for x, m in proofs.items() if x not in found}, thorough)
    return found


class _Build:
    def __init__(self, folder: Path, sources: Sources, deadline: float) -> None:
        self.folder, self.sources, self.deadline = folder, sources, deadline
        self.running: set[subprocess.Popen[bytes]] = set()

    def compile(self, modules: list[str], compiled: Callable[[str], object]) -> dict[str, str]:
        """On all cores. Returns the reason for each module that failed, or needs one that did."""
        for module in modules:
            self._write(path_of(module), self.sources.texts[module])
        requires = {module: self.sources.requires(module) for module in modules}
        order, failures = TopologicalSorter(requires), dict[str, str]()
        order.prepare()

        def one(module: str) -> None:
            if beneath := [failures[m] for m in requires[module] if m in failures]:
                raise _Refused(beneath[0])
            self._coqc(path_of(module))

        pending: dict[Future[None], str] = {}
        with ThreadPoolExecutor(local_cores()) as threads:
            try:
                while order.is_active():
                    pending |= {threads.submit(one, module): module for module in order.get_ready()}
                    for future in wait(pending, return_when=FIRST_COMPLETED).done:
                        module = pending.pop(future)
                        if error := future.exception():
                            failures[module] = str(error) or repr(error)
                        order.done(module)
                        compiled(module)
            except BaseException:  # such as Ctrl-C: start nothing more, and stop what runs
                self.deadline = 0
                for process in list(self.running):
                    process.kill()
                raise
        return failures

    def audit(self, proofs: dict[str, str], thorough: bool) -> dict[str, str]:
        """All at once, since that takes as long as one; and by halves if some is to blame."""
        if not proofs:
            return {}
        self._write("Audit.v", audit_file(proofs))
        try:
            why = objection(self._coqc("Audit.v"))
            if thorough and not why:
                self._run("coqchk", "-silent", *ROOTS, "-Q", ".", "", "Audit")
        except _Refused as error:
            # The author never wrote that file, so its line is no help.
            wrong = f"{', '.join(f'{x}_holds' for x in proofs)} is not a proof of the statement: "
            why = re.sub(r'^coqc refused Audit.v: File "./Audit.v".*?: ', wrong, str(error))
        if not why or len(proofs) == 1:
            return dict.fromkeys(proofs, why)
        pairs = list(proofs.items())
        halves = pairs[: len(pairs) // 2], pairs[len(pairs) // 2 :]
        return self.audit(dict(halves[0]), thorough) | self.audit(dict(halves[1]), thorough)

    def _write(self, path: str, text: str) -> None:
        (self.folder / path).parent.mkdir(exist_ok=True)
        (self.folder / path).write_text(text, "utf-8")

    def _coqc(self, path: str) -> str:
        return self._run("coqc", "-q", "-noglob", *ROOTS, path)

    def _run(self, *command: str) -> str:
        late = _Refused(f"time ran out before {command[0]} finished {command[-1]}")
        if (left := self.deadline - time.monotonic()) <= 0:
            raise late
        try:
            process = subprocess.Popen(
                command,
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
            )
        except OSError as error:
            raise _Refused(f"{command[0]} could not be run: {error.strerror}") from None
        with process:
            self.running.add(process)
            try:
                out, err = (
                    text.decode(errors="replace") for text in process.communicate(None, left)
                )
            except subprocess.TimeoutExpired:
                raise late from None
            finally:
                process.kill()
                self.running.discard(process)
        if process.returncode:
            said = f"{command[0]} refused {command[-1]}: {_last_error(err or out)}"
            raise _Refused(re.sub(r"(\./)?\bPaper/", "coq/", said))  # as in the paper's folder
        return out


def _last_error(printed: str) -> str:
    """Warnings come first, each with its own place."""
    text = " ".join(printed[max(0, printed.rfind('File "')) :].split()) or "it gave no reason"
    return text if len(text) <= 400 else f"{text[:200]} … {text[-200:]}"
