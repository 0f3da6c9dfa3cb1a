"""MDF 4 files that asammdf writes, and what it reads from any."""

import struct
from pathlib import Path

import numpy as np
from asammdf import MDF, Signal

CONVERSIONS = {
    "linear": {"a": 0.125, "b": -40.0},
    "rational": {"P1": 0.5, "P2": 2.0, "P3": 1.0, "P4": 0.0, "P5": 0.25, "P6": 3.0},
    "formula": {"formula": "(X - 3) * 2.5 / -4 + X * 1e-2"},
    "interpolated": {
        "raw_0": 5,
        "phys_0": 1.5,
        "raw_1": 20,
        "phys_1": -8,
        "raw_2": 30,
        "phys_2": 9,
        "interpolation": True,
    },
    "nearest": {"raw_0": 5, "phys_0": 1.5, "raw_1": 21, "phys_1": -8, "raw_2": 30, "phys_2": 9},
    "ranges": {"lower_0": 0, "upper_0": 9, "phys_0": 2.5, "lower_1": 20, "upper_1": 29, "phys_1": 7, "default": -1},
    "words": {"val_0": 1, "text_0": "idle", "val_1": 2, "text_1": 'the "other"', "default_addr": "none of them"},
    "worded ranges": {"lower_0": 0, "upper_0": 9, "text_0": "low", "lower_1": 10, "upper_1": 25, "text_1": "high"},
    "status": {"val_0": 7, "text_0": "not available", "default_addr": {"a": 2.0, "b": 1.0}},
}
TYPES = ["u1", "i1", "<u2", "<i2", ">i2", "<u4", ">u4", "<i4", "<i8", "<f4", ">f4", "<f8", ">f8"]


def write(folder: Path, rows: int) -> None:
    random = np.random.default_rng(1065)
    time = np.cumsum(random.uniform(0.09, 0.11, rows))
    counts = (np.arange(rows) % 40).astype("u1")
    for compression in range(3):
        file = MDF(version="4.10")
        file.configure(write_fragment_size=rows * 20)
        typed = [
            Signal(random.uniform(-120 if "u" not in kind else 0, 120, rows).astype(kind), time, name=kind, unit="Nm")
            for kind in TYPES
        ]
        flagged = Signal(random.normal(size=rows), time, name="flagged", invalidation_bits=counts % 7 == 3)
        file.append([*typed, flagged], acq_name="types")
        # asammdf 8.8 gives a whole number inside a range the default value, so that one is tried on floats.
        converted = [
            Signal(counts.astype("f4" if name == "ranges" else "u1"), time * 3, name=name, conversion=dict(own))
            for name, own in CONVERSIONS.items()
        ]
        file.append(converted, acq_name="conversions")
        file.save(folder / f"compression-{compression}.mf4", compression=compression, overwrite=True)
    (folder / "unsorted.mf4").write_bytes(unsorted(rows))


def unsorted(rows: int) -> bytes:
    """What asammdf reads but does not write: two groups' records mixed, bit fields, and a time that is not stored."""
    file = bytearray(b"MDF     4.10    tests   " + bytes(4) + struct.pack("<H", 410) + bytes(34 + 104))

    def packed(kind: str, links: list[int], data: bytes) -> bytes:
        header = struct.pack(
            f"<4s4xQQ{len(links)}Q", f"##{kind}".encode(), 24 + 8 * len(links) + len(data), len(links), *links
        )
        return header + data

    def block(kind: str, links: list[int], data: bytes) -> int:
        file.extend(bytes(-len(file) % 8))
        address = len(file)
        file.extend(packed(kind, links, data))
        return address

    def text(words: str) -> int:
        return block("TX", [], words.encode().ljust(16, b"\0"))

    def channel(
        after: int, name: str, kind: int, data_type: int, place: tuple[int, int, int], conversion: int = 0
    ) -> int:
        data = struct.pack("<4B4I52x", kind, kind > 0, data_type, place[1], place[0], place[2], 0, 0)
        return block("CN", [after, 0, text(name), 0, conversion, 0, 0, 0], data)

    def group(after: int, name: str, first: int, record_id: int, count: int, size: int) -> int:
        return block("CG", [after, first, text(name), 0, 0, 0], struct.pack("<QQ8xII", record_id, count, size, 0))

    random = np.random.default_rng(202)
    records = b""
    for row in range(rows):
        records += b"\1" + random.bytes(4)
        records += b"\2" + struct.pack("<df", row / 10, row * 1.5) if row % 2 == 0 else b""
    tenths = block("CC", [0, 0, 0, 0], struct.pack("<BBHHH4d", 1, 0, 0, 0, 2, 0, 0, 0.0, 0.1))
    bits = channel(channel(0, "signed 11", 0, 2, (0, 3, 11)), "big 10", 0, 1, (2, 2, 10))
    fast = channel(channel(bits, "flag", 0, 0, (0, 1, 1)), "t", 3, 0, (0, 0, 0), tenths)
    slow = channel(channel(0, "slow", 0, 4, (8, 0, 32)), "t", 2, 4, (0, 0, 64))
    groups = group(group(0, "slow", slow, 2, (rows + 1) // 2, 12), "fast", fast, 1, rows, 4)
    data_group = block("DG", [0, groups, block("DT", [], records), 0], struct.pack("<B7x", 1))
    file[64:168] = packed("HD", [data_group, 0, 0, 0, 0, 0], bytes(32))
    return bytes(file)


def cell(value: object) -> object:
    return value.decode("latin-1").strip("\0 ") if isinstance(value, bytes) else float(value)


def read(path: Path) -> dict[str, dict[str, list]]:
    """Each group's columns, the time first."""
    file, groups = MDF(path), {}
    for number, group in enumerate(file.groups):
        columns = {"time": list(file.get_master(number))}
        for index, channel in enumerate(group.channels):
            if index != file.masters_db.get(number):
                signal = file.get(group=number, index=index, ignore_invalidation_bits=True)
                flags = [False] * len(signal) if signal.invalidation_bits is None else signal.invalidation_bits
                cells = zip(signal.samples, flags, strict=True)
                columns[channel.name] = [None if is_invalid else cell(value) for value, is_invalid in cells]
        groups[group.channel_group.acq_name or f"group {number + 1}"] = columns
    return groups
