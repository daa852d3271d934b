"""The hoist against openTorsion, and the growth of its time and memory.

openTorsion solves a more general problem: any shaft line, with gears and damping. A rope is one of
its shafts if the polar moment of area stands for the area, and the shear modulus for Young's.
"""

import itertools
import json
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import opentorsion

from bench._hoist_reference import spectral_omega
from bench._timing import best_time, peak_megabytes
from vibkit._checks import Array
from vibkit._table import Table
from vibkit.hoist import EXAMPLE, SkipHoist, emergency_stop, rope_forces

ELEMENTS, MODES = 100, 7
WIND = np.linspace(25, 550, 1000)
PEER_FILE = Path(__file__).parent.parent / "vibkit" / "book" / "hoist" / "opentorsion.json"


def peer_omega(hoist: SkipHoist) -> Array:
    """The frequencies by openTorsion's undamped analysis, the quicker of its two."""
    rope, lengths = hoist.rope, np.array(hoist.lengths)
    joints = np.rint(ELEMENTS * np.r_[0, lengths.cumsum()] / lengths.sum()).astype(int).tolist()
    diameter = 1e3 * (32 * rope.area / np.pi) ** 0.25
    shaft = partial(opentorsion.Shaft, odl=diameter, G=rope.youngs_modulus, rho=rope.density)
    shafts = [
        shaft(node, node + 1, L=1e3 * length / (last - first))
        for length, first, last in zip(hoist.lengths, joints, joints[1:], strict=False)
        for node in range(first, last)
    ]
    loaded, empty = hoist.skip_masses
    masses = (loaded, hoist.sheave_mass, hoist.drum_mass, hoist.sheave_mass, empty)
    disks = [opentorsion.Disk(node, I=mass) for node, mass in zip(joints, masses, strict=True)]
    squares, _ = opentorsion.Assembly(shafts, disk_elements=disks).undamped_modal_analysis()
    return np.sqrt(np.sort(squares.real)[1 : MODES + 1])


def race(
    job: str, target: int, exact: Array, ours: Callable[[], Array], peer: Array, peer_time: float
) -> bool:
    """Print one job's times and errors, and say whether its target is met."""
    our_time = best_time(ours)
    our_error, peer_error = (np.abs(omega / exact - 1).max() for omega in (ours(), peer))
    met = bool(peer_time >= target * our_time and our_error <= 1e-9)
    rows = [
        ["vibkit", 1e3 * our_time, f"{our_error:.1e}"],
        [f"openTorsion, {ELEMENTS} elements", 1e3 * peer_time, f"{peer_error:.1e}"],
    ]
    print(Table([job, "Time, ms", "Largest error"], rows))
    print(
        f"{peer_time / our_time:.0f} times faster; the target is {target} times, to 1e-9: "
        f"{'met' if met else 'MISSED'}.\n"
    )
    return met


def growth() -> Table:
    """Time and memory at the usual size of each job, and at ten times that size."""
    # Each call gets a hoist of its own, so that none finds its modes in a cache.
    fresh = (replace(EXAMPLE, drum_mass=27200 + i) for i in itertools.count())
    ramp: dict[str, Any] = {"speed": 10, "ramp_time": 10, "damping_ratio": 0.02}

    def forces(**more: Any) -> object:
        return rope_forces(next(fresh), "stop", **ramp, **more)

    x = np.linspace(0, sum(EXAMPLE.lengths), 200)
    jobs: list[tuple[str, int, Callable[[int], object]]] = [
        ("modes", 50, EXAMPLE.modes),
        ("modes, with shapes at 200 points", 50, lambda n: EXAMPLE.modes(n).shape(x)),
        ("sweep, positions", 1000, lambda n: EXAMPLE.sweep(np.linspace(25, 550, n), MODES)),
        ("rope_forces, time steps", 2000, lambda n: forces(steps=n)),
        ("rope_forces by force, modes", 60, lambda n: forces(brake="force", modes=n)),
        ("emergency_stop, trip in m", 55, lambda n: emergency_stop(next(fresh), [25, n], **ramp)),
    ]
    rows = []
    for name, usual, job in jobs:
        for size in (usual, 10 * usual):
            call = partial(job, size)
            rows.append([name, size, 1e3 * best_time(call), peak_megabytes(call)])
    return Table(["Growth", "Size", "Time, ms", "Peak memory, MB"], rows)


def main() -> int:
    """Run the benchmark, record the peer's frequencies, and return 1 if a target is missed."""
    peer = peer_omega(EXAMPLE)
    record = {
        "peer": f"openTorsion {version('opentorsion')}",
        "model": f"The rope as a shaft of {ELEMENTS} linear elements, with its area as the polar "
        "moment of area, and the five masses as disks.",
        "omega": [float(f"{omega:.8g}") for omega in peer],
    }
    PEER_FILE.write_text(json.dumps(record, indent=2) + "\n", encoding="utf-8")
    modes_met = race(
        "Seven hoist modes",
        5,
        spectral_omega(EXAMPLE, MODES, degree=24),
        lambda: EXAMPLE.modes(MODES).omega,
        peer,
        best_time(lambda: peer_omega(EXAMPLE)),
    )

    # The peer's sweep takes seconds, so it runs once, and gets the kinder of two clocks.
    hoists = [EXAMPLE.at(l1) for l1 in WIND]
    wall, processor = time.perf_counter(), time.process_time()
    peer = np.array([peer_omega(hoist) for hoist in hoists])
    peer_time = min(time.perf_counter() - wall, time.process_time() - processor)
    exact = np.array([spectral_omega(hoist, MODES, degree=24) for hoist in hoists])
    sweep = partial(EXAMPLE.sweep, WIND, MODES)
    sweep_met = race("Sweep of 1,000 positions", 100, exact, sweep, peer, peer_time)
    memory = peak_megabytes(sweep)
    print(f"The sweep allocates at most {memory:.1f} MB; the target is under 200 MB.\n")

    print(growth())
    return 0 if modes_met and sweep_met and memory < 200 else 1


if __name__ == "__main__":
    sys.exit(main())
