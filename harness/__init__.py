"""What the tests and the scripts share: making documents, damaging them, and serving them."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ("schema", "parsers", "ingest", "tarifnik")
CORPUS = ROOT / "corpus"
SHARED = ROOT.parent / "shared"


def specimens():
    """Each text specimen. Its expected extraction stands beside it."""
    return sorted(p for p in CORPUS.iterdir() if p.suffix in (".txt", ".md") and p.stem != "README")


def specimen(name):
    (path,) = (path for path in specimens() if path.name.startswith(name))
    return path.read_text("utf-8")
