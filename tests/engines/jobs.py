"""The jobs that the tests do: a procedure, its inputs and its files."""

import random

SSV = (
    "ssv-calibration",
    {"d_t": "152.4 mm", "beta": "0.5", "M_mix": "28.7805 g/mol"},
    {"points": "public/samples/ssv.csv"},
)


def emission_test(folder, rows):
    """A log of some 60 bytes a row, with noise, so that a browser cannot pack it small."""
    noise = random.Random(1065).random
    lines = (
        f"{row / 10},{1000 + 900 * noise():.5f},{200 + 700 * noise():.5f},{4 + 3 * noise():.6f},"
        f"{300 + 170 * noise():.5f},60000,100,30\n"
        for row in range(rows)
    )
    headings = "time (s),speed (r/min),torque (N*m),n_exh (mol/s),x_NOx (ppm),x_CO2 (ppm),x_CO (ppm),x_THC (ppm)\n"
    (folder / "log.csv").write_text(headings + "".join(lines))
    checks = ",".join(f"{name} (umol/mol)" for name in "refzero refspan prezero prespan postzero postspan".split())
    spans = {"NOx": 1800, "CO2": 140000, "CO": 1000, "THC": 300}
    analyzers = "".join(f"{gas},wet,0,0,{span},0,{span},0,{span}\n" for gas, span in spans.items())
    (folder / "analyzers.csv").write_text(f"species,basis,delay (s),{checks}\n{analyzers}")
    tables = {"analyzers": folder / "analyzers.csv", "log": folder / "log.csv"}
    return "emission-test", {"alpha": "1.8", "x_H2Oint": "0.012 mol/mol"}, tables
