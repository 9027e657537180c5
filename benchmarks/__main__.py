"""Print the benchmarks as Markdown tables. Every answer is held against the planted one."""

import argparse
import os
import platform

from . import peers, real_data, tables
from .measuring import yardstick

PARTS = ["workloads", "small", "peers", "algorithms", "growth", "real-data"]


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--only", default="", metavar="TEXT", help="only the workloads and peers with this in their name"
    )
    parser.add_argument("--plot", metavar="PNG", help="draw the growth curves into this file")
    options = parser.parse_args()
    for part in set(options.parts) - set(PARTS):
        parser.error(f"unknown part {part!r}")
    machine = f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores"
    print(f"{machine}; one yardstick is {yardstick():.3f} s")
    runs = {
        "workloads": lambda seed: tables.workloads(seed, options.only),
        "real-data": real_data.run,
        "small": tables.small,
        "peers": lambda seed: peers.run(seed, options.only),
        "algorithms": tables.algorithms,
        "growth": lambda seed: tables.growth(seed, options.plot),
    }
    for part in options.parts or PARTS:
        runs[part](options.seed)


if __name__ == "__main__":
    main()
