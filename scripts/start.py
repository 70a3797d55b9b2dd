"""Set up an environment in .venv, with nothing but Python, then show a demo or run the tests."""

import argparse
import hashlib
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
BIN = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
# Everything here is UTF-8, whatever the locale says.
ENV = os.environ | {"PYTHONUTF8": "1", "PYTHONUNBUFFERED": "1"}
# The idle threads of numpy would spin on the cores that other tests need.
ENV["OPENBLAS_NUM_THREADS"] = "1"
# The tests start the command thousands of times, and each would compile it afresh.
ENV.pop("PYTHONDONTWRITEBYTECODE", None)

# What the tests use beside Python, by Debian's names.
SYSTEM_PACKAGES = (
    *("tesseract-ocr", "tesseract-ocr-rus", "chromium", "openssl"),
    *("libreoffice-writer", "libreoffice-calc"),
    *("fonts-liberation", "fonts-dejavu-core", "fonts-freefont-ttf", "libarchive-tools"),
)
# Each with the exit status that it has: the damaged file has a figure held, and so gives 1.
DEMO = (
    (0, "ingest corpus examples/markup.txt"),
    (1, "ingest examples/reissued.txt examples/damaged.txt"),
    (0, "query --region RU-PRI --on 2024-08-01 --component grid_single_rate"),
)


def run(*command, expected=0):
    if (status := subprocess.run(command, cwd=ROOT, env=ENV).returncode) not in (0, expected):
        sys.exit(status)


def install(extra):
    pins = (ROOT / "constraints.txt").read_bytes() + (ROOT / "pyproject.toml").read_bytes()
    digest = hashlib.sha256(pins + os.fsencode(ROOT)).hexdigest()[:16]
    if any((ENVIRONMENT / f"installed{each}-{digest}").exists() for each in (extra, "[dev]")):
        return
    print("Installing into .venv; this takes a minute or two, once.", flush=True)
    run(sys.executable, "-m", "venv", ENVIRONMENT)
    # Python compiles a module when it first imports it, and most are never imported.
    pip = (BIN / "python", "-m", "pip", "install", "-q", "--no-compile")
    run(*pip, "-c", "constraints.txt", "-e", f".{extra}")
    (ENVIRONMENT / f"installed{extra}-{digest}").touch()


def install_system_packages():
    """Where it can be done unasked. Elsewhere the tests that need them skip, and say why."""
    if not shutil.which("apt-get"):
        return
    query = ["dpkg-query", "--show", "--showformat=${db:Status-Status}\n", *SYSTEM_PACKAGES]
    states = subprocess.run(query, capture_output=True, text=True).stdout.split()
    if states.count("installed") == len(SYSTEM_PACKAGES):
        return
    root = [] if os.geteuid() == 0 else ["sudo", "--non-interactive"]
    apt = [*root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", "-y"]
    try:
        for step in (["update"], ["install", "--no-install-recommends", *SYSTEM_PACKAGES]):
            subprocess.run([*apt, *step], check=True, stdout=subprocess.DEVNULL)
    except (OSError, subprocess.CalledProcessError):
        print("Could not install these, so some tests will skip:", *SYSTEM_PACKAGES, flush=True)


def demo():
    install("")
    for status, line in DEMO:
        print("\n$ tarifnik", line, flush=True)
        run(BIN / "python", "-m", "tarifnik", *line.split(), "--db", "demo.db", expected=status)
    print("\ndemo.db has a change pending and a figure held. To open the workbench on it:")
    print(f"\n  {BIN.relative_to(ROOT) / 'tarifnik'} ui --db demo.db")


def lint():
    install("[dev]")
    for tool in (("ruff", "check"), ("ruff", "format", "--check"), ("mypy",), ("lint-imports",)):
        run(BIN / tool[0], *tool[1:])


def pytest(*options):
    in_parallel = ("-n", "auto", "--maxprocesses", "4", "--dist", "worksteal")
    run(BIN / "python", "-m", "pytest", "-q", *in_parallel, *options)


def quick():
    lint()
    pytest("-m", "not slow")


def test():
    with ThreadPoolExecutor() as beside:  # Installing and linting leave a core idle.
        system = beside.submit(install_system_packages)
        lint()
        system.result()
    pytest()


def coverage():
    """Apart from `test`, since tracing doubles the time."""
    install("[dev]")
    install_system_packages()
    pytest("--cov")


STEPS = {"demo": demo, "lint": lint, "quick": quick, "test": test, "coverage": coverage}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=STEPS)
    if sys.version_info < (3, 11):  # noqa: UP036 - this file runs before anything checks that
        sys.exit("tarifnik needs Python 3.11 or later")
    STEPS[parser.parse_args().what]()
