#!/usr/bin/env python3
"""Saves one simulated test in a shape that labs export.

Usage: shapes.py narrow|wide|european SECONDS FOLDER
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import simulate


def narrow(log: pd.DataFrame, path: Path) -> None:
    log.to_csv(path, index=False)


def scientific(value: float) -> str:
    return f"{value:.6E}".replace("E+", "E+0").replace("E-", "E-0")


def wide(log: pd.DataFrame, path: Path) -> None:
    """A cell's own export: 200 channels, three-digit exponents, a text column and Windows line ends."""
    filler = ",".join(map(scientific, np.random.default_rng(2).normal(0, 50, 24)))
    headings = (f"{name}," + ",".join(f"Aux{i}_{k} (V)" for k in range(24)) for i, name in enumerate(log.columns))
    with path.open("w", newline="\r\n") as file:
        file.write("State," + ",".join(headings) + "\n")
        for row in log.to_numpy():
            file.write("Running," + ",".join(f"{scientific(value)},{filler}" for value in row) + "\n")


def european(log: pd.DataFrame, path: Path) -> None:
    """Semicolons, decimal commas, a quoted date and time in each row, and numbers of 15 digits."""
    stamps = pd.to_timedelta(log["time (s)"], unit="s") + pd.Timestamp("2026-03-02 08:00")
    long = log * np.r_[1, np.full(log.shape[1] - 1, 1 + 1e-11)]
    long.insert(0, "Stamp", '"' + stamps.dt.strftime("%d.%m.%Y %H:%M:%S") + '"')
    long.to_csv(path, index=False, sep=";", decimal=",", float_format="%.15g", quoting=3)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    save, folder = {"narrow": narrow, "wide": wide, "european": european}[sys.argv[1]], Path(sys.argv[3])
    folder.mkdir(parents=True, exist_ok=True)
    simulate.write_test(folder, "log", int(sys.argv[2]), seed=1, dilute=False, noisy=True)
    save(pd.read_csv(folder / "log.csv"), folder / "log.csv")
    (folder / "complete").touch()
