"""Finding a paper's statements in a folder or a file, anywhere."""

import importlib
import importlib.abc
import importlib.util
import re
import sys
import uuid
from contextlib import redirect_stdout
from importlib.machinery import ModuleSpec
from os import PathLike
from pathlib import Path
from types import ModuleType

from mechanisms.core.errors import InputError
from verify.claims.statements import DECLARED, Group, Statement
from verify.coq.sources import Sources
from verify.runtime.blame import at, raising_line

from .paper import Paper

_BUILT_IN = Path(__file__).parent.parent / "papers"
_PACKAGE = "choreproof_paper_"


def load_paper(where: str | PathLike[str] = "tie_chores") -> Paper:
    """From a path, or the name of a paper that comes with choreproof."""
    built_in = sorted(path.parent.name for path in _BUILT_IN.glob("*/__init__.py"))
    path = _BUILT_IN / where if where in built_in else Path(where).resolve()
    folder = path if path.is_dir() else path.parent
    if not path.exists() or not str(where):
        raise InputError(f"there is no folder or file {where}; built in are: {', '.join(built_in)}")
    if not path.is_dir() and path.suffix != ".py":
        raise InputError(f"{where} is not a folder or a Python file; `choreproof new` starts one")
    files = (
        sorted(filter(_holds_statements, path.glob("*.py")), key=_order)
        if path.is_dir()
        else [path]
    )
    package = f"verify.papers.{where}" if where in built_in else _new_package(folder)
    modules, declared = _imported(package, files)
    named = (x for module in modules for x in vars(module).values() if isinstance(x, Statement))
    statements = list(dict.fromkeys([*named, *declared]))
    if not statements:
        raise InputError(f"{where} declares no Statement; `choreproof new` starts an example")
    statements.sort(key=lambda statement: list(Group).index(statement.group))

    def setting(name: str, default: str) -> str:
        value = next((vars(m)[name] for m in modules if name in vars(m)), default)
        return ", ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)

    sources = Sources.of(folder / "coq") if any(s.coq for s in statements) else None
    return Paper(setting("TITLE", path.stem), setting("AUTHORS", ""), statements, sources)


def _holds_statements(file: Path) -> bool:
    return not re.fullmatch(r"test_.*|.*_test|conftest|setup|__main__|\..*", file.stem)


def _order(file: Path) -> tuple[int, list[tuple[int, str]]]:
    """As in a paper: sections by number, then appendices, then the rest.

    >>> files = map(Path, ["notes", "appendix_a", "section_10", "section_2"])
    >>> [file.stem for file in sorted(files, key=_order)]
    ['section_2', 'section_10', 'appendix_a', 'notes']
    """
    part = next(
        (k for k, x in enumerate(("__init__", "section", "appendix")) if file.stem.startswith(x)), 3
    )
    return part, [(len(x) * x.isdigit(), x) for x in re.split(r"([0-9]+)", file.stem)]


def _imported(package: str, files: list[Path]) -> tuple[list[ModuleType], list[Statement]]:
    declared: list[Statement] = []
    token, cached = DECLARED.set(declared), sys.dont_write_bytecode
    # Bytecode is dated to the second, so it could pass for a file that was edited at once.
    sys.dont_write_bytecode = True
    try:
        with redirect_stdout(sys.stderr):  # standard output is ours
            return [_module(package, file) for file in files], declared
    except SyntaxError as error:
        raise InputError(f"{error.msg}{at(error.filename or '', error.lineno or 0)}") from None
    except (Exception, SystemExit) as error:
        cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(f"{cause}{_shadowing(error, files)}{raising_line(error)}") from None
    finally:
        DECLARED.reset(token)
        sys.dont_write_bytecode = cached


def _shadowing(error: BaseException, files: list[Path]) -> str:
    """An installed package comes before a neighbour of the same name, such as mechanisms.py."""
    top = str(error.name if isinstance(error, ImportError) else "").partition(".")[0]
    is_here = top and any(
        file.with_name(top + end).exists() for file in files for end in ("", ".py")
    )
    return f"; {top} is installed too, so import yours with `from .{top}`" if is_here else ""


def _module(package: str, file: Path) -> ModuleType:
    if not package.startswith(_PACKAGE):
        return importlib.import_module(f"{package}.{file.stem}".removesuffix(".__init__"))
    if file.stem == "__init__":
        exec(compile(file.read_bytes(), file, "exec"), vars(sys.modules[package]))
        return sys.modules[package]
    name = f"{package}.{file.stem.replace('.', '_')}"  # such as section_2.1.py
    if name not in sys.modules:
        module = sys.modules[name] = ModuleType(name)
        module.__file__, module.__package__ = str(file), package
        exec(compile(file.read_bytes(), file, "exec"), vars(module))
    return sys.modules[name]


def _new_package(folder: Path) -> str:
    """Under a name of its own, so that a file called mechanisms.py shadows nothing."""
    name = f"{_PACKAGE}{uuid.uuid4().hex}"
    package = sys.modules[name] = ModuleType(name)
    package.__path__, package.__package__ = [str(folder)], name
    package.__file__ = str(folder / "__init__.py")
    for earlier in [finder for finder in sys.meta_path if isinstance(finder, _Neighbours)]:
        earlier.withdraw()
    sys.meta_path.insert(0, _Neighbours(name, folder))
    return name


class _Neighbours(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """Makes `import lemmas` and `from . import lemmas` give one module, declared once."""

    def __init__(self, package: str, folder: Path) -> None:
        self.package, self.folder, self.lent = package, folder, list[str]()

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        top = name.partition(".")[0]
        is_here = (self.folder / f"{top}.py").is_file() or (self.folder / top).is_dir()
        if top not in self.lent and (top != name or not is_here or self._is_installed(top)):
            return None
        return importlib.util.spec_from_loader(name, self)

    def _is_installed(self, name: str) -> bool:
        others = (finder.find_spec(name, None) for finder in sys.meta_path if finder is not self)
        origins = (spec.origin for spec in others if spec and spec.origin)
        return any(self.folder not in Path(origin).absolute().parents[:2] for origin in origins)

    def exec_module(self, module: ModuleType) -> None:
        self.lent.append(module.__name__)
        sys.modules[module.__name__] = importlib.import_module(f"{self.package}.{module.__name__}")

    def withdraw(self) -> None:
        sys.meta_path.remove(self)
        for name in self.lent:
            sys.modules.pop(name, None)
