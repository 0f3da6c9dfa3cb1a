"""TDMS files that npTDMS writes, and what it reads from any."""

import struct
from pathlib import Path

import numpy as np
from nptdms import ChannelObject, TdmsFile, TdmsWriter

WAVEFORM = {"wf_increment": 0.1, "wf_start_offset": 2.5}
LINEAR = {"Scale_Type": "Linear", "Linear_Slope": 0.25, "Linear_Y_Intercept": -3.0}
POLYNOMIAL = {"Scale_Type": "Polynomial", "Polynomial_Coefficients_Size": 3} | {
    f"Polynomial_Coefficients[{power}]": value for power, value in enumerate([1.0, -0.5, 0.01])
}
TABLE = {"Scale_Type": "Table", "Table_Pre_Scaled_Values_Size": 3, "Table_Scaled_Values_Size": 3} | {
    f"Table_{side}_Values[{index}]": value
    for side, values in {"Pre_Scaled": [-50.0, 0.0, 80.0], "Scaled": [1.0, 4.0, 900.0]}.items()
    for index, value in enumerate(values)
}


def scaled(*scales: dict, first: int = 0) -> dict:
    named = {f"NI_Scale[{at}]_{name}": value for at, scale in enumerate(scales, first) for name, value in scale.items()}
    return WAVEFORM | named | {"NI_Number_Of_Scales": first + len(scales)}


def write(folder: Path, rows: int) -> None:
    random = np.random.default_rng(1065)
    properties = {
        "linear": scaled(LINEAR),
        "chained": scaled(LINEAR, POLYNOMIAL | {"Polynomial_Input_Source": 0}),
        "table": scaled(TABLE),
        "it's scaled/already": scaled(LINEAR) | {"NI_Scaling_Status": "scaled"},
    }
    with TdmsWriter(folder / "segments.tdms") as writer:
        for segment in range(3):
            channels = [
                ChannelObject(
                    "types", kind, random.uniform(-120 if "u" not in kind else 0, 120, rows).astype(kind), WAVEFORM
                )
                for kind in ["u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", "f4", "f8"]
            ]
            channels.append(ChannelObject("types", "words", [f"mode é{row}" for row in range(rows)], WAVEFORM))
            for name, own in properties.items():
                channels.append(ChannelObject("scales", name, random.integers(-99, 99, rows, "i2"), own))
            stamps = np.datetime64("2026-03-02T10:00:00") + np.timedelta64(250, "ms") * (
                segment * rows + np.arange(rows)
            )
            channels += [ChannelObject("dated", "Time", stamps), ChannelObject("dated", "x", random.normal(size=rows))]
            writer.write_segment(channels[:: -1 if segment == 1 else 1])
    for order in "<>":
        (folder / f"layouts-{'big' if order == '>' else 'little'}.tdms").write_bytes(layouts(order, rows))


def layouts(order: str, rows: int) -> bytes:
    """What npTDMS reads but does not write: interleaving, repeated chunks, inherited lists and DAQmx's buffers."""
    random = np.random.default_rng(202)

    def pack(form: str, *values: object) -> bytes:
        return struct.pack(order + form, *values)

    def string(text: str) -> bytes:
        return pack("I", len(text)) + text.encode()

    def value(own: object) -> bytes:
        if isinstance(own, str):
            return pack("I", 0x20) + string(own)
        return pack("II", 7, own) if isinstance(own, int) else pack("Id", 10, own)

    def channel(path: str, index: bytes, properties: dict) -> bytes:
        listed = b"".join(string(name) + value(own) for name, own in properties.items())
        return string(path) + index + pack("I", len(properties)) + listed

    def segment(contents: int, channels: list[bytes], size: int) -> bytes:
        metadata = pack("I", len(channels)) + b"".join(channels) if channels else b""
        contents |= 8 | (2 if channels else 0) | (64 if order == ">" else 0)
        lead_in = b"TDSm" + struct.pack("<I", contents) + pack("IQQ", 4713, len(metadata) + size, len(metadata))
        return lead_in + metadata + random.bytes(size)

    def daqmx(name: str, data_type: int, buffer: int, offset: int) -> bytes:
        index = pack("IIIQI5I3I", 0x1269, 0xFFFFFFFF, 1, rows, 1, data_type, buffer, offset, 0, 0, 2, 6, 4)
        return channel(f"/'daqmx'/'{name}'", index, scaled(LINEAR | {"Linear_Input_Source": 0}, first=1))

    short, long = (channel(f"/'plain'/'{kind}'", pack("IIIQ", 20, kind, 1, rows), WAVEFORM) for kind in (2, 7))
    return b"".join([
        segment(4, [short, long], 2 * 6 * rows),
        segment(32, [], 6 * rows),
        segment(0, [channel("/'plain'/'2'", pack("I", 0xFFFFFFFF), {})], 4 * rows),
        segment(4, [channel("/'plain'/'2'", pack("I", 0), {})], 2 * rows),
        segment(4 | 128, [daqmx("a", 3, 0, 0), daqmx("b", 5, 0, 2), daqmx("c", 2, 1, 2)], 2 * 10 * rows),
    ])  # fmt: skip


def read(path: Path) -> dict[str, dict[str, list]]:
    """Each group's columns, the time first."""
    groups = {}
    for group in TdmsFile.read(path).groups():
        columns = {own.name: own[:].tolist() for own in group.channels()}
        if "Time" in columns:
            stamps = columns.pop("Time")
            groups[group.name] = {"time": [(stamp - stamps[0]).total_seconds() for stamp in stamps]} | columns
        elif columns:
            first = group.channels()[0]
            first.properties.setdefault("wf_start_offset", 0.0)
            groups[group.name] = {"time": list(first.time_track())} | columns
    return groups
