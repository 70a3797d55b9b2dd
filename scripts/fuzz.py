"""Fuzz our parsers with atheris, which must be installed. A find is saved as crash-…."""

import argparse
import re
import sys
import tempfile
from multiprocessing import get_context
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["parsers", "schema", "ingest"]):
    from harness.fuzzing import TARGETS, seeds

# One byte for each letter, so that a mutation of Russian text is still Russian text.
_SIGNS = {0x80: "×", 0x81: "\ufffd", 0x83: "\ufffc", 0x8A: "²", 0x8C: "−", 0x8D: "İ", 0x8E: "٣"}
# An input that takes two seconds is a runaway pattern, and counts as a crash.
_CAMPAIGN = ("-max_total_time=600", "-timeout=2")
# Counted and not timed, so that a test tries the same inputs on a slow machine and a fast one.
_QUICK = ("-runs=200", "-timeout=60")


def _text(data):
    return "".join(_SIGNS.get(byte) or bytes([byte]).decode("cp1251", "replace") for byte in data)


def _fuzz(name, folder, length):
    inputs = seeds(name)
    texts = [seed for seed in inputs if isinstance(seed, str)]
    for index, seed in enumerate(inputs):
        (folder / f"seed{index}").write_bytes(seed.encode("cp1251", "replace") if texts else seed)
    words = {word for text in texts for word in re.findall(r"\\\w+|\w{2,}", text)}
    entries = ("".join(f"\\x{b:02x}" for b in word.encode("cp1251", "replace")) for word in words)
    (folder / "words").write_text("".join(f'"{entry}"\n' for entry in sorted(entries)))
    options = [*length, f"-max_len={4096 if texts else 8192}", "-seed=1"]
    options += [f"-dict={folder / 'words'}"] if words else []
    target = TARGETS[name]
    atheris.Setup(
        [sys.argv[0], str(folder), *options], lambda data: target(_text(data) if texts else data)
    )
    atheris.Fuzz()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="+", choices=TARGETS)
    parser.add_argument("--quick", action="store_true", help="200 inputs, not ten minutes")
    arguments = parser.parse_args()
    length = _QUICK if arguments.quick else _CAMPAIGN
    # atheris ends its process, and instrumenting takes ten seconds. So each target has a fork.
    for name in arguments.targets:
        with tempfile.TemporaryDirectory() as folder:
            process = get_context("fork").Process(target=_fuzz, args=(name, Path(folder), length))
            process.start()
            process.join()
        if process.exitcode:
            sys.exit(f"{name}: the fuzzer ended with status {process.exitcode}")


if __name__ == "__main__":
    main()
