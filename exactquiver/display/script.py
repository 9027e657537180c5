"""check.py: one file of whole definitions from the checker, with what one certificate can use.

The checker keeps its alternatives (claims, rules, forms of a flag, ...) in tables, which definitions enter by a
decorator. The file holds the alternatives that the certificate names, and all that they refer to. It rejects a
certificate that takes another.
"""

from __future__ import annotations

import ast
from typing import Any, NamedTuple

from .. import checker
from ..version import __version__
from .cutting import Definition, Module, called, modules

_READING_ORDER = "rejection syntax arithmetic.base objects.representation certificate objects.flags rules.bounds"
_ROOTS = [("syntax", "unique_keys"), ("certificate", "statement_of"), ("certificate", "digest_of")]
_HEAD = f'''"""The parts of the checker of exactquiver {__version__} that one certificate uses.
Each `require` is a condition of the specification, under the same name. Run: python3 -I -S check.py certificate.json"""
from __future__ import annotations
'''
_MAIN = """if __name__ == "__main__":
    for path in sys.argv[1:] or ["certificate.json"]:
        try:
            with open(path, "rb") as stream:
                data = json.load(stream, object_pairs_hook=unique_keys)
            print(f"verified\\n{statement_of(data)}\\nproblem digest: {digest_of(data['problem'])}")
        except (OSError, ValueError) as error:
            sys.exit(f"not verified: {error}")
"""


class _Entry(NamedTuple):
    """Of a table. A claim's value has several parts, of which one is text."""

    table: Definition | None
    key: str
    value: list[Any]


def assembled(certificate: Any) -> tuple[checker.Statement, str]:
    """The statement that the certificate proves, and the text of its check.py."""
    return checker.check(certificate), script_for([certificate])


def script_for(certificates: list[Any]) -> str:
    """The text of a check.py for certificates that have passed the checker."""
    return _Script(*_words(certificates)).text()


def _words(certificate: Any) -> tuple[set[str], set[str]]:
    """The keys of its objects, and the strings under them."""
    keys: set[str] = set()
    values: set[str] = set()
    waiting = [certificate]
    for data in waiting:
        if isinstance(data, dict):
            keys |= data.keys()
            values |= {x for x in data.values() if isinstance(x, str)}
        waiting += [x for x in (data.values() if isinstance(data, dict) else data) if isinstance(x, dict | list)]
    return keys, values


def _module(name: str) -> Module:
    return modules()[f"checker.{name}"]


def _entry(definition: Definition, call: ast.Call) -> _Entry:
    here = definition.module
    if called(call) == "register":
        return _Entry(here.resolved(ast.unparse(call.args[0])), ast.literal_eval(call.args[1]), [definition])
    given = dict(zip(["name", "needs", "reader"], call.args)) | {str(x.arg): x.value for x in call.keywords}
    top = _module("certificate")
    reader = here.resolved(ast.unparse(given["reader"])) if "reader" in given else top.resolved("Problem")
    needs = ast.literal_eval(given["needs"]) if "needs" in given else ""
    return _Entry(top.resolved("KINDS"), ast.literal_eval(given["name"]), [definition, reader, needs])


def _in_reading_order() -> list[Definition]:
    """Each module comes after those that it borrows from."""
    seen: set[str] = set()
    ordered: list[Definition] = []

    def visit(module: Module) -> None:
        if module.name not in seen:
            seen.add(module.name)
            for origin, _ in module.borrowed.values():
                visit(modules()[origin])
            ordered.extend(dict.fromkeys(module.definitions.values()))

    for module in [*map(_module, _READING_ORDER.split()), *modules().values()]:
        visit(module)
    return ordered


def _reached(entries: list[_Entry]) -> set[Definition]:
    """An entry is reached when its table is. A method is when its class is, and some attribute has its name."""
    waiting = [_module(module).definitions[name] for module, name in _ROOTS]
    kept: set[Definition] = set()
    attributes: set[str] = set()
    while waiting:
        for definition in waiting:
            if definition not in kept:
                kept.add(definition)
                attributes |= definition.attributes
                waiting += filter(None, map(definition.module.resolved, definition.global_names))
        methods = [x for owner in kept for x in owner.methods if x.name in attributes or x.name.startswith("__")]
        values = [x for entry in entries if entry.table in kept for x in entry.value if isinstance(x, Definition)]
        waiting = [x for x in methods + values if x not in kept]
    return kept


class _Script:
    def __init__(self, keys: set[str], values: set[str]) -> None:
        everything = _in_reading_order()
        entries = [_entry(definition, call) for definition in everything for call in definition.entries]
        by_value = [_module("certificate").resolved("KINDS"), _module("rules.bounds").resolved("RULES")]
        while True:
            self.entries = [x for x in entries if x.key in values or (x.key in keys and x.table not in by_value)]
            self.kept = _reached(self.entries)
            if not (further := {rule for x in self.kept for rule in x.rules} - values):
                break
            values = values | further
        self.definitions = [x for x in everything if x in self.kept]
        self.tables = [x for x in self.definitions if any(entry.table is x for entry in entries)]
        self.imports = {"sys": ("", "sys"), "json": ("", "json")}
        for x in self.kept:
            self.imports |= {name: x.module.imports[name] for name in x.global_names & x.module.imports.keys()}
        self.names: dict[Definition, str] = {}
        for x in self.definitions:  # where two modules use one name, the later adds its own
            taken = x.name in self.imports or x.name in self.names.values()
            self.names[x] = f"{x.name}_in_{'_'.join(x.module.name.split('.')[1:])}" if taken else x.name

    def _written(self, definition: Definition) -> str:
        module = definition.module
        changes = {definition.name: self.names[definition]} if definition in self.names else {}
        for name in definition.global_names:
            target, original = module.resolved(name), module.borrowed.get(name, ("", name))[1]
            if target is not None:  # an assignment to several names is known by the first
                changes[name] = self.names[target] if original == target.name else original
        methods = [self._written(x) for x in definition.methods if x in self.kept]
        return "\n".join([definition.renamed(changes), *methods]).replace(":\n    pass\n\n", ":\n")

    def _table(self, table: Definition) -> str:
        items = []
        for _, key, parts in (entry for entry in self.entries if entry.table is table):
            value = ", ".join(self.names[x] if isinstance(x, Definition) else f'"{x}"' for x in parts)
            items.append(f'"{key}": ' + (value if len(parts) == 1 else f"({value})"))
        return f"{self.names[table]} = {{{', '.join(items)}}}\n"

    def _import_lines(self) -> str:
        imports = sorted(self.imports.values())
        lines = [f"import {what}\n" for origin, what in imports if not origin]
        for module in sorted({origin for origin, _ in imports if origin}):
            lines.append(f"from {module} import {', '.join(what for origin, what in imports if origin == module)}\n")
        return "".join(lines)

    def text(self) -> str:
        paragraphs = [_HEAD + self._import_lines()]
        previous = None
        for definition in (x for x in self.definitions if x not in self.tables):
            if previous is None or previous.module is not definition.module:
                paragraphs.append(f"# {definition.module.title}\n{self._written(definition)}")
            elif previous.is_assignment() and definition.is_assignment():
                paragraphs[-1] += self._written(definition)
            else:
                paragraphs.append(self._written(definition))
            previous = definition
        tables = "".join(map(self._table, self.tables))
        return "\n".join([*paragraphs, f"# The alternatives that this certificate takes.\n{tables}", _MAIN])
