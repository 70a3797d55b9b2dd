"""The docs: what is generated is current, every link leads somewhere, and every command runs."""

import json
import re
import shlex
import shutil
import subprocess
import sys

import httpx
import pytest

from harness import CORPUS, ROOT, specimen
from scripts.generate import SECTIONS, page

DOCS = [*sorted(ROOT.glob("*.md")), CORPUS / "README.md", *sorted(ROOT.glob("docs/*.md"))]
_BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```", re.M | re.S)


def blocks(path):
    """The language, the file name if it has one, and the text of each fenced block."""
    return _BLOCK.findall(path.read_text("utf-8"))


def commands(path, opening):
    lines = (line for _, _, text in blocks(path) for line in text.splitlines())
    bare = (re.sub(r"^(?:[\d*]+ ){5}|^\$ |^ +", "", line) for line in lines)
    return [shlex.split(line)[1:] for line in bare if line.startswith(opening)]


def python(folder, *arguments):
    command = [sys.executable, "-X", "utf8", *arguments]
    result = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.fixture
def checkout(tmp_path):
    """A copy of the project, for the steps that write to it."""
    unwanted = shutil.ignore_patterns(".*", "__pycache__", "build")
    return shutil.copytree(ROOT, tmp_path / "checkout", ignore=unwanted)


@pytest.mark.parametrize("name", SECTIONS)
def test_generated_docs_are_current(name):
    path, text = page(name)
    assert path.read_text("utf-8") == text, "run: python -m scripts.generate"


@pytest.mark.parametrize("path", DOCS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_links_lead_somewhere(path):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", path.read_text("utf-8")):
        linked = path.parent / (target or path.name)
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]


def serves(desk, arguments):
    with desk.start(*arguments, "--port", "0", stderr=subprocess.STDOUT) as process:
        try:
            found = (re.search(r"http://127\.0\.0\.1:\d+", line) for line in process.stdout)
            address = next(filter(None, found))[0]
            return httpx.get(address, follow_redirects=True, trust_env=False).is_success
        finally:
            process.kill()


@pytest.mark.parametrize(
    "path", [path for path in DOCS if commands(path, "tarifnik ")], ids=lambda path: path.name
)
def test_every_command_runs_in_the_order_shown(path, desk, site):
    shutil.copytree(CORPUS, desk.folder / "corpus")
    shutil.copytree(ROOT / "examples", desk.folder / "examples")
    site.pages["/tariffs/"] = (
        '<p>О единых (котловых) тарифах <a href="a.pdf">от 24.12.2025 № 0/2</a>'
    )
    site.pages["/tariffs/a.pdf"] = specimen("transmission-stacked")
    site.publish(
        "О тарифах на тепловую энергию",
        "1",
        "2025-12-24",
        b"x",
        "4212571b-18c5-42a2-aa35-d7dcfef26a6f",
    )
    for _, name, text in (*blocks(ROOT / "docs" / "scraping.md"), *blocks(path)):
        if name:
            desk.save(name, text.replace("https://example.org", site.url))
    for arguments in commands(path, "tarifnik "):
        if arguments[0] in ("audit", "bill") and path.name == "commands.md":
            # These need acts and files that the reference does not set up, so only their
            # usage is tried.
            desk.run(*arguments, status=1)
            continue
        if arguments[0] in ("serve", "ui"):
            assert serves(desk, arguments)
            continue
        assert arguments[0] != "scrape" or "--sources" in arguments, "it would leave this machine"
        printed = desk.run(*arguments).stdout
        assert path.name != "review.md" or "Nothing to accept" not in printed


def test_the_python_example(desk):
    shutil.copytree(CORPUS, desk.folder / "corpus")
    (text,) = (text for kind, _, text in blocks(ROOT / "docs" / "answers.md") if kind == "python")
    printed = python(desk.folder, desk.save("example.py", text))
    assert "grid_single_rate 1905.35" in printed and printed.endswith("5927.52\n")


def follow_steps(checkout, heading):
    """Write the files and apply the diffs of one section of the guide."""
    guide = (ROOT / "docs" / "extending.md").read_text("utf-8")
    for kind, name, text in _BLOCK.findall(guide.split(f"## {heading}\n")[1].split("\n## ")[0]):
        source = (checkout / name).read_text("utf-8") if kind == "diff" else text
        for hunk in text.split("@@\n") if kind == "diff" else ():
            lines = hunk.splitlines(keepends=True)
            old, new = ("".join(x[1:] for x in lines if x[0] != absent) for absent in "+-")
            assert source.count(old) == 1, (name, old)
            source = source.replace(old, new)
        (checkout / name).write_text(source, "utf-8")


LOSS_ENERGY = """АГЕНТСТВО ПО ТАРИФАМ ПРИМОРСКОГО КРАЯ
ПОСТАНОВЛЕНИЕ от 07.12.2023 № 0/9
Об установлении тарифов на {subject}
1. Установить тарифы согласно приложению.
Приложение
Тарифы на {subject} (без НДС)
№ п/п\tПоказатель\tЕдиница измерения\t1 полугодие\t2 полугодие
1\tОдноставочный тариф\tруб./кВт·ч\t2,10345\t2,31456
""".format(
    subject="электрическую энергию, поставляемую сетевым организациям для компенсации потерь,"
    " на 2024 год"
)


def test_the_steps_that_add_a_form(checkout, site):
    def tarifnik(*arguments):
        return python(checkout, "-m", "tarifnik", *arguments)

    follow_steps(checkout, "A form")
    site.publish(LOSS_ENERGY.split("\n")[2], "0/9", "2023-12-07", LOSS_ENERGY.encode())
    (checkout / "sources.toml").write_text(site.sources(), "utf-8")
    tarifnik("scrape", "--sources", "sources.toml", "--pause", "0")
    answer = tarifnik("query", "--kind", "loss_energy", "--on", "2024-08-01", "--format", "json")
    assert [(row["component"], row["value_exact"]) for row in json.loads(answer)] == [
        ("loss_energy", "2314.56")
    ]
    assert json.loads(tarifnik("findings", "--format", "json")) == []
    tarifnik("review")
    assert "2\u202f103.45" in (checkout / "review.html").read_text("utf-8")


def test_the_steps_that_add_a_region_and_its_specimen(checkout):
    path = ROOT / "docs" / "extending.md"
    follow_steps(checkout, "A region")
    text = re.sub("(?i)приморского края", "", specimen("transmission-stacked"))
    text = text.replace("№ 0/2\n", "№ 0/2\nг. Петрозаводск\n", 1)
    (checkout / "corpus" / "new.txt").write_text(text, "utf-8")
    (arguments,) = commands(path, "python -m ")
    assert python(checkout, *arguments).split() == [
        "wrote",
        str(CORPUS.relative_to(ROOT) / "new.expected.json"),
    ]
    assert "RU-KR" in (checkout / "corpus" / "new.expected.json").read_text("utf-8")


@pytest.mark.parametrize(
    "arguments",
    [
        *commands(ROOT / "docs" / "accuracy.md", "python -m "),
        # The other benchmarks take minutes even in brief, and the whole run has half an hour.
        *(
            each
            for each in commands(ROOT / "docs" / "speed.md", "python -m ")
            if {"--ledger", "--bill"} & set(each)
        ),
    ],
    ids=lambda arguments: " ".join(arguments[1:3]),
)
def test_each_campaign_runs_in_brief(arguments, shared, tesseract, fonts, linux, request):
    if "scripts.fuzz" in arguments:
        request.getfixturevalue("atheris")
    expanded = [
        path for each in arguments for path in (sorted(ROOT.glob(each)) if "*" in each else [each])
    ]
    table = python(ROOT, *expanded, "--quick")
    assert "scripts.fuzz" in arguments or table.count("|\n") > 2
