import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from benchmarks import full_pool, processes, routes

BENCHMARKS = {
    "routes": routes.routes,
    "large-catalogue": routes.large_catalogue,
    "full-pool": full_pool.full_pool,
    "batch": processes.batch,
    "other-batches": processes.other_batches,
    "register": processes.register,
    "audit": processes.audit,
    "sections": processes.sections,
    "start-up": processes.start_up,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("--only", choices=BENCHMARKS, action="append", help="may be repeated")
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    names = arguments.only or list(BENCHMARKS)
    if {"routes", "large-catalogue", "full-pool"} & set(names) and not shutil.which("wrk"):
        sys.exit("The route benchmarks need wrk: apt install wrk, or brew install wrk.")
    print(f"{'work':<52}{'median':>7} {'(range)':<16}target")
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            for result in BENCHMARKS[name](Path(folder), arguments.rounds):
                print(result, flush=True)


if __name__ == "__main__":
    main()
