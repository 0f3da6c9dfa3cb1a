"""Reads a pymodbus server with `calc1065 daemon --check`, over TCP and as RTU over a pseudo-terminal.

modbus.py BINARY
"""

import asyncio
import os
import socket
import struct
import sys
import tempfile
import tty
from pathlib import Path

from pymodbus.server import ModbusSerialServer, ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

UNIT = 7
HIGH_FIRST = 'type = "f32"\nword_order = "high-first"'
ABCD = list(struct.unpack(">2H", struct.pack(">f", 98.21)))
DCBA = list(struct.unpack(">2H", struct.pack("<f", 98.21)))
# Each register's settings, its words, and what must be read.
NEIGHBOURS = [
    (HIGH_FIRST, ABCD, "98.21"),
    ('type = "f32"\nword_order = "low-first"', ABCD[::-1], "98.21"),
    (HIGH_FIRST + '\nbyte_order = "low-first"', DCBA[::-1], "98.21"),
    ('type = "f32"\nword_order = "low-first"\nbyte_order = "low-first"', DCBA, "98.21"),
    ('type = "i16"\nscale = 0.5\nno_value = [0x8000]', [0xFFF6], "-5"),
    ('type = "i16"\nscale = 0.5\nno_value = [0x8000]', [0x8000], None),
    ('type = "i16"\nno_value = [-9999]', [0x10000 - 9999], None),
    *(('type = "u16"', [number], str(number)) for number in range(140)),
]


def device() -> SimDevice:
    words = [word for _, own, _ in NEIGHBOURS for word in own]
    return SimDevice(UNIT, simdata=[SimData(0, values=words, datatype=DataType.REGISTERS)])


async def check(binary: str, port: str, registers: list, requests: list, expected_requests: int | None) -> list[str]:
    config, address = f'[[source]]\nkind = "modbus"\nunit_id = {UNIT}\nperiod = 60\ntimeout = 20\n{port}\n', 0
    for index, (settings, words, _) in enumerate(registers):
        config += f'[[source.register]]\nname = "r{index}"\nunit = "K"\naddress = {address}\n{settings}\n'
        address += len(words)
    requests.clear()
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "cell.toml")).write_text(config)
        run = await asyncio.create_subprocess_exec(binary, "daemon", "--check", "--config", path, stdout=-1)
        found = (await run.communicate())[0].decode().splitlines()[1:]
    expected = [f"  r{i} = {own} K" if own else f"  r{i}: no reading" for i, (_, _, own) in enumerate(registers)]
    faults = [f"{port}: {one!r}, not {other!r}" for one, other in zip(found, expected, strict=False) if one != other]
    status = int(any(own is None for _, _, own in registers))
    if (len(found), run.returncode) != (len(expected), status):
        faults.append(f"{port}: {len(found)} lines and exit code {run.returncode}")
    if expected_requests not in (None, len(requests)):
        faults.append(f"{port}: {len(requests)} requests, not {expected_requests}")
    return faults


def null_modem() -> list[str]:
    """The paths of two pseudo-terminals, each of which receives what the other is sent."""
    pairs = [os.openpty() for _ in range(2)]
    for (master, slave), (other, _) in zip(pairs, pairs[::-1], strict=True):
        tty.setraw(slave)
        asyncio.get_running_loop().add_reader(master, lambda a=master, b=other: os.write(b, os.read(a, 4096)))
    return [os.ttyname(slave) for _, slave in pairs]


async def main(binary: str) -> int:
    requests, faults = [], []

    def trace(is_sending, pdu):
        requests.extend([] if is_sending else [pdu])
        return pdu

    with socket.create_server(("127.0.0.1", 0)) as free:
        address = free.getsockname()
    ours, theirs = null_modem()
    servers = [
        (ModbusTcpServer(device(), address=address, trace_pdu=trace), f'tcp = "127.0.0.1:{address[1]}"'),
        (ModbusSerialServer(device(), port=ours, baudrate=9600, trace_pdu=trace), f'serial = "{theirs}"'),
    ]
    for server, port in servers:
        await server.serve_forever(background=True)
        faults += await check(binary, port, NEIGHBOURS[:5], requests, 1)
        # 151 words are more than one request may ask for.
        faults += await check(binary, port, NEIGHBOURS, requests, 2)
        faults += await check(binary, port, [*NEIGHBOURS, ('type = "u16"', [0], None)], requests, None)
        await server.shutdown()
    print(*faults, f"Modbus over TCP and RTU: {len(faults)} faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(asyncio.run(main(sys.argv[1])))
