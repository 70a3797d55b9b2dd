"""The files behind `--load`, each read into its series."""

import logging
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path, PurePath

from ingest.inputs.files import faults_at, files_in, located
from ingest.inputs.loads.exchange import is_exchange_file, read_exchange_file
from ingest.inputs.loads.model import LoadFile, WantedLoad
from ingest.inputs.loads.tables import FIGURES_OF_A_MONTH, NO_LOAD, read_sheet
from ingest.inputs.loads.tables.headers import names_time
from ingest.inputs.loads.tables.model import Surroundings
from ingest.inputs.loads.words import Other, is_measured, plain, traits_of
from ingest.inputs.market.kinds import kind_of
from ingest.inputs.rows import sheets_in
from schema import zones
from schema.errors import RefusedError
from schema.messages import Message, Named

_log = logging.getLogger(f"tarifnik.{__name__}")
# In a folder, a file that cannot be opened is taken for a load if it is named as one.
_SAVED_AS_A_LOAD = re.compile(r"(?i)\.(?:[ct]sv|xls[xmb]?|ods|xml|html?|dbf|rar|gz|tar)$")


def read_files(paths: Sequence[tuple[Path, Decimal]], wanted: WantedLoad) -> Iterator[LoadFile]:
    seen: dict[bytes, str] = {}
    for path, ratio in paths:
        for name, data in files_in(path):
            file = LoadFile(name, ratio, found=name != str(path))
            _log.info("reading a load from %s, with the ratio %s", name, ratio)
            with faults_at(name):
                read_series(file, data, wanted)
            if file.series and (other := seen.setdefault(data, name)) is not name:
                cause = Message(
                    "it is the same file as {other}, so every hour is doubled", other=other
                )
                raise RefusedError(located(name, cause))
            yield file


def read_series(file: LoadFile, data: bytes, wanted: WantedLoad) -> None:
    if is_exchange_file(data):
        file.series = read_exchange_file(data)
        return
    try:
        sheets = sheets_in(data)
    except RefusedError as error:
        is_long_text = b"\0" not in data and data.count(b"\n") >= FIGURES_OF_A_MONTH
        if not file.found or is_long_text or _SAVED_AS_A_LOAD.search(file.name):
            raise
        file.left_out.append(error.message)
        return
    if file.found and kind_of(sheets) == "levels":  # Its hourly prices have a load's shape.
        file.left_out.append(
            Message(
                "all of it: it has {kind}, and not {role}", kind=Named("levels"), role=Named("load")
            )
        )
        return
    ahead = zones.hours_ahead(wanted.region, wanted.months[0])
    origins = frozenset({0} if wanted.load_time == "moscow" else {0, ahead % 24})
    # In a folder, «март/ввод 1.csv» names its month too.
    name = " ".join(PurePath(file.name).parts[-2 if file.found else -1 :])
    for sheet in sheets:
        read_sheet(file, sheet, Surroundings(sheet.name, name, wanted.months, origins, sheet.place))
    if not file.series:
        if not file.found or any(_heads_a_load(row) for sheet in sheets for row in sheet.rows):
            raise RefusedError(NO_LOAD)
        file.left_out = [NO_LOAD]
    else:
        _heed_its_name(file)


def _heed_its_name(file: LoadFile) -> None:
    """«plan.csv» or «реактивная.csv» beside «load.csv» is no second meter, unless its own headings
    tell such figures from the rest."""
    stem = PurePath(file.name).stem
    named, own = traits_of((), stem), [each.traits for each in file.series]
    # «export.csv» is only a download.
    is_given = named.other is Other.EXPORT and "отда" in stem.lower()
    is_foreign = named.other is Other.REACTIVE or is_given
    for series in file.series:
        if is_foreign and named.other and not any(each.other for each in own):
            series.left_out = Message("{reason}, by the file's name", reason=named.other.value)
        elif file.found and named.is_plan and not any(each.is_plan for each in own):
            series.traits = replace(series.traits, is_plan=True)


def _heads_a_load(row: list[str]) -> bool:
    return sum(map(bool, row)) > 2 and names_time(row) and is_measured(plain(" ".join(row)))
