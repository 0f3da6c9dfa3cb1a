#!/usr/bin/env python3
"""Writes the simulated samples in public/samples. The same seed gives the same files."""

import math
import random
from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path

FOLDER = Path(__file__).resolve().parent.parent / "public" / "samples"
R = 8.314472
M_MIX = 0.0287805
GAMMA = 1.399
IDLE, TEST_SPEED = 700.0, 2100.0

Row = Sequence[float | str]
Curve = Sequence[tuple[float, float]]
noise = random.Random(1065)


def write(name: str, what: str, headings: str, rows: Iterable[Row]) -> None:
    def cell(value: float | str) -> str:
        return value if isinstance(value, str) else f"{value:.6g}"

    lines = [f"# Simulated {what}", headings, *(",".join(map(cell, row)) for row in rows)]
    (FOLDER / name).write_text("\n".join(lines) + "\n", encoding="utf-8")


def jitter(value: float, share: float) -> float:
    return value * (1 + noise.gauss(0, share))


def along(curve: Curve, x: float) -> float:
    for (x0, y0), (x1, y1) in pairwise(curve):
        if x <= x1:
            return y0 + (y1 - y0) * max(x - x0, 0) / (x1 - x0)
    return curve[-1][1]


def flow_coefficient(r: float, beta: float) -> float:
    above = 2 * GAMMA * (math.pow(r, (GAMMA - 1) / GAMMA) - 1)
    return math.sqrt(above / ((GAMMA - 1) * (beta**4 - math.pow(r, -2 / GAMMA))))


def ideal_flow(c_f: float, throat: float, kpa: float, kelvin: float) -> float:
    return c_f * math.pi / 4 * throat**2 * kpa * 1e3 / math.sqrt(M_MIX * R * kelvin)


def pdp_rows(rpm: float, intercept: float) -> Iterable[Row]:
    for step in range(8):
        speed, inlet, outlet = jitter(rpm, 5e-4), 98.6 - 1.1 * step, jitter(100.1, 1e-4)
        kelvin = jitter(299.5, 4e-4)
        volume = intercept - 0.09 * math.sqrt((outlet - inlet) / outlet) / (speed / 60)
        flow = jitter(speed / 60 * inlet * 1e3 * volume / (R * kelvin), 3e-4)
        yield flow, round(speed, 1), inlet, round(outlet, 3), round(kelvin - 273.15, 2)


def ssv_rows() -> Iterable[Row]:
    for step in range(12):
        drop, inlet, kelvin = 0.4 + 0.75 * step, round(99.2 - 0.06 * step, 3), round(jitter(298.0, 4e-4), 2)
        ideal = ideal_flow(flow_coefficient(1 - drop / inlet, 0.5), 0.1524, inlet, kelvin)
        reynolds = 4 * M_MIX * ideal / (math.pi * 0.1524 * 1.838e-5)
        yield jitter(ideal * (0.9965 - 0.0105 * math.sqrt(1e6 / reynolds)), 4e-4), inlet, kelvin, drop


def cfv_rows() -> Iterable[Row]:
    for step in range(12):
        inlet, kelvin, ratio = 99.0 - step, round(jitter(298.0, 4e-4), 2), 0.55 + 0.033 * step
        unchoking = 1 - 8 * max(ratio - 0.84, 0) ** 2 - 0.2 * max(ratio - 0.85, 0)
        flow = 0.985 * unchoking * ideal_flow(0.68812, 0.0762, inlet, kelvin)
        yield jitter(flow, 6e-4), inlet, kelvin, round(inlet * (1 - ratio), 3)


def full_load(rpm: float) -> float:
    corners = [(650, 700), (1000, 1250), (1250, 1445), (1450, 1450), (1800, 1320), (2100, 1115), (2200, 950), (2350, 0)]
    return sum(along(corners, rpm + offset) for offset in range(-30, 31, 10)) / 7


def cycle_rows() -> Iterable[tuple[float, float, float | str]]:
    speeds = [(1, 0), (8, 0), (16, 62), (24, 40), (36, 88), (50, 100), (60, 55), (68, 0), (76, 0), (84, 70)]
    speeds += [(100, 92), (112, 30), (117, 0), (120, 0)]
    loads = [(1, 0), (8, 0), (12, 75), (17, 90), (22, 10), (28, 100), (36, 65), (44, 35), (50, 80), (54, 0)]
    loads += [(76, 0), (79, 100), (88, 55), (98, 85), (104, 0), (120, 0)]
    for second in range(1, 121):
        motors = 55 <= second <= 65 or 105 <= second <= 114
        yield second, round(along(speeds, second), 1), "m" if motors else round(along(loads, second), 1)


def reference_rows() -> Iterable[tuple[float, float, float]]:
    for second, speed, load in cycle_rows():
        rpm = IDLE + speed / 100 * (TEST_SPEED - IDLE)
        yield second, rpm, full_load(rpm) * (-0.4 if isinstance(load, str) else load / 100)


def feedback_rows() -> Iterable[Row]:
    """An engine 0.3 s behind, whose torque rises no faster than its turbocharger allows."""
    reference = list(reference_rows())
    speeds, torques = [(t, speed) for t, speed, _ in reference], [(t, torque) for t, _, torque in reference]
    torque = 0.0
    for tick in range(611):
        time = tick / 5
        speed, wanted = along(speeds, time - 0.3), along(torques, time - 0.3)
        lowest, highest = -0.25 * full_load(speed), min(max(torque, 0) + 55, 0.99 * full_load(speed))
        torque = min(max(wanted, lowest), highest)
        demand = 0 if wanted <= 0 else 100 if wanted > highest else round(5 + 90 * wanted / full_load(speed))
        yield time, round(speed + noise.gauss(0, 4)), round(torque + noise.gauss(0, 7)), demand


def part86_pdp_rows() -> Iterable[Row]:
    """In English units, at 29.21 inHg, with oil of specific gravity 1.75."""
    for step in range(8):
        depression, head, fahrenheit = 6 + 3.5 * step, round(jitter(1.5, 0.02), 2), round(jitter(78.2, 0.003), 1)
        inlet, outlet, rpm = 29.21 - depression * 1.75 / 13.5955, 29.21 + head * 1.75 / 13.5955, 1205
        volume = 1.12 - 205 * math.sqrt((outlet - inlet) / outlet) / rpm
        flow = volume * rpm * 528 / (fahrenheit + 460) * inlet / 29.92
        yield jitter(flow, 5e-4), fahrenheit, depression, head, 3 * rpm, 180


def standard_flow(mol_per_second: float) -> float:
    """In m³/min at 20 °C and 101.3 kPa."""
    return mol_per_second * 60 * R * 293.15 / 101.3e3


def part86_cfv_rows() -> Iterable[Row]:
    for step in range(10):
        depression, celsius = 1 + 1.2 * step, round(jitter(25, 0.005), 1)
        flow = 0.985 * ideal_flow(0.68812, 0.0762, 99.2 - depression, celsius + 273.15)
        yield jitter(standard_flow(flow), 6e-4), depression, celsius, round(jitter(70, 1e-3), 2)


def part86_ssv_rows() -> Iterable[Row]:
    for flow, inlet, kelvin, drop in ssv_rows():
        yield float(flow) * M_MIX * 60 / 1.2041, round(float(inlet) - 99.2, 3), drop, round(float(kelvin) - 273.15, 2)


def proportional_rows() -> Iterable[Row]:
    for second in range(60):
        total = 6 + 3.5 * math.sin(second / 5)
        yield second, round(jitter(total / 400, 0.015), 5), round(total, 3)


def emission_rows() -> Iterable[Row]:
    """CH1.8 burnt by a forward atom balance. Every analyzer lags by 2 s, and all but THC's are behind a dryer."""
    intake_water, dryer, history = 0.0119, 0.0086, []
    for second in range(-2, 63):
        rpm, torque = 1450 + 520 * math.sin(second / 7), 430 + 560 * math.sin(second / 3.1)
        air = rpm / 400 * (1 + max(torque, 0) / 1400)
        carbon = rpm * max(torque, 0) * 4.1e-7 + rpm * 3e-5 if torque > -60 else 0
        thc, co, nox = carbon * 6e-4, carbon * (3e-3 + 2e-3 * math.sin(second / 2)), carbon * 5e-3
        burnt = carbon - thc
        exhaust = air + 0.45 * burnt + thc + co / 2 - nox / 8
        dried = (1 - dryer) / (exhaust - 0.9 * burnt - air * intake_water) * 1e6
        co2 = burnt - co + 375e-6 * air * (1 - intake_water)
        history.append((round(co2 * dried), round(co * dried, 1), round(nox * dried, 1), round(thc / exhaust * 1e6, 1)))
        if second >= 0:
            yield second, round(rpm), round(torque), round(air, 3), round(carbon * 13.825, 3), *history[-3]


def response_rows() -> Iterable[Row]:
    """Seven steps of 800 ppm, each held for 15 s, through a delay of 2 s and a lag of 1.3 s."""
    for index in range(440):
        time = index / 2
        switches = [10 + 15 * count for count in range(14)]
        steps = ((-1) ** count * -math.expm1(min(0, at + 2 - time) / 1.3) for count, at in enumerate(switches))
        yield time, sum(at <= time for at in switches) % 2, round(800 * sum(steps))


def main() -> None:
    pdp = "n_ref (mol/s),f_nPDP (r/min),p_in (kPa),p_out (kPa),T_in (°C)"
    venturi = "n_ref (mol/s),p_in (kPa),T_in (K),dp (kPa)"
    write("pdp.csv", "PDP calibration", pdp, pdp_rows(1205, 0.0328))
    write("pdp-two-speeds.csv", "PDP calibration", pdp, [*pdp_rows(900, 0.0330), *pdp_rows(1400, 0.0327)])
    write("ssv.csv", "SSV calibration: d_t 152.4 mm; beta 0.5", venturi, ssv_rows())
    write("cfv.csv", "CFV calibration: d_t 76.2 mm; beta 0.4; true C_d 0.985", venturi, cfv_rows())
    sweep = ((rpm, round(jitter(full_load(rpm), 8e-4), 1)) for rpm in range(660, 2331, 15))
    write("engine-map.csv", "full-load sweep", "speed (r/min),torque (N*m)", sweep)
    write("cycle.csv", "normalized cycle", "time (s),speed (%),torque (%)", cycle_rows())
    run = "time (s),speed (r/min),torque (N*m)"
    write("reference.csv", "reference cycle", run, reference_rows())
    write("feedback.csv", "run of that cycle", f"{run},demand (%)", feedback_rows())
    pump = "Q_s (scfm),PTI (°F),PPI (in fluid),PPO (in fluid),N,t (s)"
    write("part86-pdp.csv", "PDP calibration: 29.21 inHg; sp_gr 1.75", pump, part86_pdp_rows())
    write(
        "part86-cfv.csv", "CFV calibration: 99.2 kPa", "Q_s (m3/min),PPI (kPa),T_v (°C),P_out (kPa)", part86_cfv_rows()
    )
    write("part86-ssv.csv", "SSV calibration: 99.2 kPa", "Q_s (m3/min),P_1 (kPa),DP (kPa),T_1 (°C)", part86_ssv_rows())
    write("proportional.csv", "sample flow", "time (s),n_sample (mol/s),n_total (mol/s)", proportional_rows())
    gases = "x_CO2 (ppm),x_CO (ppm),x_NOx (ppm),x_THC (ppm)"
    write("emission-log.csv", "emission test", f"{run},n_int (mol/s),m_fuel (g/s),{gases}", emission_rows())
    checks = ",".join(f"{name} (ppm)" for name in ("refspan", "prezero", "prespan", "postzero", "postspan"))
    analyzers: list[Row] = [
        ("CO2", "dry", 2, 140000, 10, 140050, -20, 139600),
        ("CO", "dry", 2, 1000, 0.2, 1001, 0.6, 1008),
        ("NOx", "dry", 2, 1800, 0.6, 1800.5, -0.4, 1781),
        ("THC", "wet", 2, 300, 0.1, 299.5, 0.2, 297),
    ]
    write("analyzers.csv", "zero and span checks", f"species,basis,delay (s),{checks}", analyzers)
    write("response.csv", "analyzer response", "time (s),valve,x (ppm)", response_rows())


if __name__ == "__main__":
    main()
