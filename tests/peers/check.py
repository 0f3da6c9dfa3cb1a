"""Compares every value that `calc1065 inspect` reads with what other programs write and read.

check.py BINARY           files that are written now
check.py BINARY FOLDER    the .mf4 and .tdms files in a folder
check.py --seeds FOLDER   writes small files, for the mutation test to start from
"""

import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

import mdf_files
import tdms_files
import workbook_files

ROWS = 500
READERS = {".mf4": mdf_files.read, ".tdms": tdms_files.read}


def is_same(found: object, expected: object) -> bool:
    if expected in (None, "") or (isinstance(expected, float) and not math.isfinite(expected)):
        # Among numbers, asammdf gives NaN for a word.
        return found is None or (isinstance(expected, float) and isinstance(found, str))
    if isinstance(expected, str):
        return found == expected.strip()
    return isinstance(found, int | float) and math.isclose(found, expected, rel_tol=1e-12, abs_tol=1e-12)


def compare(binary: str, path: Path, group: str | None, expected: dict) -> tuple[int, list[str]]:
    """How many values there are, and the faults."""
    command = [binary, "inspect", "--json", str(path), *(["--sheet", group] if group else [])]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        return 0, [f"{path.name}, {group}: {run.stderr}"]
    inspected = json.loads(run.stdout)
    found = {column["heading"]: column["values"] for column in inspected["columns"]}
    faults = list(inspected["warnings"])
    if sorted(found) != sorted(expected):
        faults.append(f"has {list(found)}, not {list(expected)}")
    for name in found.keys() & expected.keys():
        if len(found[name]) != len(expected[name]):
            faults.append(f"{name} has {len(found[name])} values, not {len(expected[name])}")
        pairs = enumerate(zip(found[name], expected[name], strict=False))
        faults += [
            f"{name}[{row}] is {own!r}, not {other!r}" for row, (own, other) in pairs if not is_same(own, other)
        ][:1]
    return sum(map(len, expected.values())), [f"{path.name}, {group}: {fault}" for fault in faults]


def write(folder: Path, rows: int) -> None:
    for module in [mdf_files, tdms_files, workbook_files]:
        module.write(folder, rows)


def check(binary: str, folder: Path) -> int:
    results = []
    for path in sorted(folder.iterdir()):
        if path.suffix in READERS:
            results += [compare(binary, path, *group) for group in READERS[path.suffix](path).items()]
        elif path.stem == "run":
            results.append(compare(binary, path, None, workbook_files.written(ROWS)))
    faults = [fault for _, own in results for fault in own]
    print(*faults, f"{sum(count for count, _ in results)} values compared, {len(faults)} faults", sep="\n")
    return 1 if faults or not results else 0


def main() -> int:
    match sys.argv[1:]:
        case ["--seeds", folder]:
            write(Path(folder), 4)
            return 0
        case [binary, folder]:
            return check(binary, Path(folder))
        case [binary]:
            with tempfile.TemporaryDirectory() as folder:
                write(Path(folder), ROWS)
                return check(binary, Path(folder))
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    sys.exit(main())
