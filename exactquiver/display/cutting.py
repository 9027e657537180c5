"""The checker's source as whole definitions, each with the names that it refers to."""

from __future__ import annotations

import ast
import re
import symtable
import textwrap
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib.util import resolve_name
from pathlib import Path
from typing import Any

from .. import checker

FOLDER = Path(checker.__file__).parent
STAND_INS = {"checker.arithmetic.fast": "checker.arithmetic.plain"}
_NO_BUDGET = '''"""The limits on time and memory do not apply here."""

UNTRACKED = float("inf")


def spend(time: float, words: int = 0) -> None:
    pass


def hold(owner: object, words: int) -> object:
    return owner
'''


def called(node: ast.AST) -> str:
    """The name of the function, if the node calls one by name."""
    return getattr(node.func, "id", "") if isinstance(node, ast.Call) else ""


def _span(node: Any) -> range:
    """The lines of a statement with its decorators, counted from 0."""
    return range(min(part.lineno for part in [node, *getattr(node, "decorator_list", [])]) - 1, node.end_lineno)


@dataclass(eq=False)
class Definition:
    """A statement at the top level of a module, or a method. The text of a class is without its methods."""

    module: Module
    name: str
    text: str
    entries: list[ast.Call] = field(default_factory=list)  # the decorators that enter it in a table
    methods: list[Definition] = field(default_factory=list)

    @cached_property
    def _source(self) -> str:
        return textwrap.dedent(self.text)

    @cached_property
    def global_names(self) -> set[str]:
        """Those that running it may look up. Annotations are not evaluated."""
        source = "from __future__ import annotations\n" + self._source
        tables, names = [symtable.symtable(source, self.name, "exec")], set()
        for table in tables:
            names |= {x.get_name() for x in table.get_symbols() if x.is_global() and x.is_referenced()}
            tables += table.get_children()
        return names

    @cached_property
    def attributes(self) -> set[str]:
        return {node.attr for node in ast.walk(ast.parse(self._source)) if isinstance(node, ast.Attribute)}

    @cached_property
    def rules(self) -> list[str]:
        """Those that it calls on by itself, whatever the certificate says."""
        return re.findall(r'"rule": "([a-z-]+)"', self.text)

    def is_assignment(self) -> bool:
        return not re.match(r"(def|class) |@", self.text)

    def renamed(self, changes: dict[str, str]) -> str:
        """The text with other names for some variables."""
        lines = [line.encode() for line in self.text.splitlines(keepends=True)]
        indent = len(self.text) - len(self.text.lstrip())
        nodes = [x for x in ast.walk(ast.parse(self._source)) if isinstance(x, ast.Name | ast.arg)]
        places = [(x.lineno - 1, x.col_offset + indent, x.id if isinstance(x, ast.Name) else x.arg) for x in nodes]
        for k, at, old in sorted((place for place in places if place[2] in changes), reverse=True):
            assert lines[k][at:].startswith(old.encode())
            lines[k] = lines[k][:at] + changes[old].encode() + lines[k][at + len(old) :]
        text = b"".join(lines).decode()
        return re.sub(r"(?m)^(def|class) (\w+)", lambda match: f"{match[1]} {changes.get(match[2], match[2])}", text)


class Module:
    """`borrowed` holds the names that come from other modules of the checker, and `imports` the others."""

    def __init__(self, name: str, source: str) -> None:
        tree, self._lines = ast.parse(source), source.splitlines(keepends=True)
        self.name, self.title = name, (ast.get_docstring(tree) or name).splitlines()[0]
        self.definitions: dict[str, Definition] = {}
        self.borrowed: dict[str, tuple[str, str]] = {}
        self.imports: dict[str, tuple[str, str]] = {}
        for node in tree.body[1:]:
            if isinstance(node, ast.ImportFrom) and node.level:
                origin = resolve_name("." * node.level + (node.module or ""), name.rpartition(".")[0])
                self.borrowed |= {x.asname or x.name: (STAND_INS.get(origin, origin), x.name) for x in node.names}
            elif isinstance(node, ast.Import | ast.ImportFrom):
                origin = getattr(node, "module", "")
                self.imports |= {alias.asname or alias.name: (origin, ast.unparse(alias)) for alias in node.names}
            elif isinstance(node, ast.FunctionDef | ast.ClassDef):
                self.definitions[node.name] = self._function_or_class(node)
            elif isinstance(node, ast.Assign | ast.AnnAssign):
                targets = node.targets if isinstance(node, ast.Assign) else [node.target]
                names = [x.id for target in targets for x in ast.walk(target) if isinstance(x, ast.Name)]
                self.definitions |= dict.fromkeys(names, Definition(self, names[0], self._text(_span(node))))

    def _text(self, lines: Any) -> str:
        return "".join(self._lines[k] for k in lines).rstrip() + "\n"

    def _function_or_class(self, node: ast.FunctionDef | ast.ClassDef) -> Definition:
        entries = [x for x in node.decorator_list if isinstance(x, ast.Call) and called(x) in ("register", "kind")]
        inner = [x for x in node.body if isinstance(x, ast.FunctionDef)] if isinstance(node, ast.ClassDef) else []
        elsewhere = {k for x in [*entries, *inner] for k in _span(x)}
        text = self._text(k for k in _span(node) if k not in elsewhere)
        methods = [Definition(self, x.name, self._text(_span(x))) for x in inner]
        return Definition(self, node.name, text + "    pass\n" * text.endswith(":\n"), entries, methods)

    def resolved(self, name: str) -> Definition | None:
        """The definition that a name has here, unless it comes from Python itself."""
        if name in self.borrowed:
            origin, name = self.borrowed[name]
            return modules()[origin].resolved(name)
        return self.definitions.get(name)


@cache
def modules() -> dict[str, Module]:
    """By their dotted names."""
    sources = {
        ".".join(path.relative_to(FOLDER.parent).with_suffix("").parts): path.read_text("utf-8")
        for path in sorted(FOLDER.rglob("[!_]*.py"))
    }
    sources["checker.budget"] = _NO_BUDGET
    return {name: Module(name, source) for name, source in sources.items() if name not in STAND_INS}
