"""Runs one benchmark. Each is a module with `measure()` and `show(result)`."""

import argparse
import importlib
import json
import sys
from pathlib import Path

from benchmarks.data import MissingDataError

NAMES = [
    path.stem
    for path in sorted(Path(__file__).parent.glob("*.py"))
    if "\ndef measure(" in path.read_text(encoding="utf-8")
]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("name", choices=NAMES)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    arguments = parser.parse_args()
    benchmark = importlib.import_module(f"benchmarks.{arguments.name}")
    try:
        result = benchmark.measure()
    except MissingDataError as error:
        sys.exit(str(error))
    if arguments.json:
        print(json.dumps(result))
    else:
        benchmark.show(result)


if __name__ == "__main__":
    main()
