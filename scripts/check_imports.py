#!/usr/bin/env python3
"""Fails if any files of src/ import each other in a circle. A re-export counts as an import of the file behind it."""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "src"

Module = tuple[str, ...]


def module_of(file: Path) -> Module:
    parts = file.relative_to(SOURCE).with_suffix("").parts
    return parts[:-1] if parts[-1] in ("mod", "lib") else parts


def code_of(file: Path) -> str:
    """Without comments, and without the tests at its end."""
    return re.sub(r"//.*", "", file.read_text().split("#[cfg(test)]\nmod tests {")[0])


def leaves(tree: str) -> Iterator[Module]:
    """`a::{b, c::d}` as (a, b) and (a, c, d)."""
    if group := re.search(r"([\w:]*)\{([^{}]*)\}", tree):
        flat = ",".join(group[1] + item.strip() for item in group[2].split(",") if item.strip())
        yield from leaves(tree[: group.start()] + flat + tree[group.end() :])
    else:
        for path in tree.split(","):
            yield tuple(part for part in path.split(" as ")[0].strip().split("::") if part != "self")


CODE = {module_of(file): code_of(file) for file in SOURCE.rglob("*.rs") if "tests" not in "/".join(module_of(file))}


def absolute(path: Module, within: Module) -> Module | None:
    """`None` for another crate's."""
    if path[0] == "crate":
        return path[1:]
    if path[0] == "super":
        return absolute(("crate", *within[:-1], *path[1:]) if path[1:2] != ("super",) else path[1:], within[:-1])
    return within + path if within + path[:1] in CODE else None


def used(module: Module, keyword: str) -> list[Module]:
    paths = [leaf for tree in re.findall(rf"^\s*{keyword} ([^;]+);", CODE[module], re.M) for leaf in leaves(tree)]
    return [own for path in paths if (own := absolute(path, module)) is not None]


def defining(path: Module) -> set[Module]:
    module = next(path[:length] for length in range(len(path), -1, -1) if path[:length] in CODE)
    name = path[len(module) :][:1]
    behind = [own for own in used(module, "pub use") if name == ("*",) or own[-1:] == name]
    return {file for own in behind for file in defining(own)} or {module}


def imports(module: Module) -> set[Module]:
    code = re.sub(r"^\s*(pub )?use [^;]+;", "", CODE[module], flags=re.M)
    inline = [absolute(tuple(path.split("::")), module) for path in re.findall(r"\b\w+(?:::\w+)+", code)]
    paths = used(module, "use") + [path for path in inline if path is not None]
    return {file for path in paths for file in defining(path)} - {module}


def main() -> int:
    try:
        TopologicalSorter({module: imports(module) for module in sorted(CODE)}).prepare()
    except CycleError as error:
        print("These import each other in a circle:", " <- ".join("/".join(own) for own in error.args[1]))
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
