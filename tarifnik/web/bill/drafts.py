"""A bill in the making. A browser does not keep chosen files when a form comes back, so we do."""

import secrets
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock

from flask import request

from ingest import limits
from ingest.inputs.roles import ROLES, SortedFile, sort_file, unpacked
from schema.errors import TarifnikError
from tarifnik.pricing.bills.bill import WorkedBill
from tarifnik.web.uploads import safe_name

# The form's field that gives a file each role whatever its content, and the request's too.
FIELDS = {role: "terms_file" if role == "terms" else role for role in ROLES}
_MOST_DRAFTS = 8
# A load may run a day into the months beside its own.
_FEWEST_DAYS = 14


@dataclass
class AddedFile:
    # The name of its field in the form.
    key: str
    path: Path
    # What its content says.
    found: SortedFile
    # What it is used as. Empty until a person gives one to a file that was not recognised.
    role: str


@dataclass
class BillDraft:
    key: str = field(default_factory=secrets.token_urlsafe)
    files: list[AddedFile] = field(default_factory=list)
    typed: dict[str, str] = field(default_factory=dict)
    worked: WorkedBill | None = None
    temporary: TemporaryDirectory[str] = field(default_factory=TemporaryDirectory)
    # A double click sends the form twice, and one request must not see the other's half of it.
    lock: Lock = field(default_factory=Lock)

    @property
    def folder(self) -> Path:
        return Path(self.temporary.name)

    def of_role(self, role: str) -> list[AddedFile]:
        return [file for file in self.files if file.role == role]

    @property
    def months(self) -> str:
        """From the first to the last that the loads cover, as the month's field takes it."""
        days = {day for file in self.of_role("load") for day in file.found.days}
        by_month = Counter(day.replace(day=1) for day in days)
        covered = [month for month, known in by_month.items() if known >= _FEWEST_DAYS]
        ends = sorted({min(covered), max(covered)}) if covered else []
        return "..".join(f"{end:%m.%Y}" for end in ends)

    def keep_files(self, form: Mapping[str, str]) -> bool:
        """Those that the form lists, in the roles that it gives. False if one of them is gone."""
        listed = {name for name in form if name.startswith("file-")}
        is_whole = listed <= {file.key for file in self.files}
        for file in list(self.files):
            is_kept = file.key in listed or _is_kept_by_field(file, form)
            if not is_kept or form.get("remove") in (file.key, f"all-{file.role}"):
                self.files.remove(file)
                file.path.unlink()
            elif (role := form.get(f"move-{file.role}") or form.get(file.key)) in ROLES:
                file.role = role
        return is_whole

    def add_uploads(self) -> None:
        for role, name in (("", "files"), *FIELDS.items()):
            for upload in request.files.getlist(name):
                if upload.filename:
                    self._add_upload(safe_name(upload.filename), upload.read(), role)
        self.files.sort(key=lambda file: (min(file.found.days, default=date.max), file.path.name))

    def _add_upload(self, name: str, data: bytes, role: str) -> None:
        try:
            members = unpacked(name, data)
            limits.BILL_FILES.check(len(self.files) + len(members))
        except TarifnikError as error:
            self._add(name, data, SortedFile(cause=error.message), "")
            return
        for member, content in members:
            # In «март.zip/ввод 1.csv» the path may be all that names the month or the meter.
            self._add(
                safe_name(member.replace("/", " ")), content, sort_file(member, content), role
            )

    def _add(self, name: str, data: bytes, found: SortedFile, role: str) -> None:
        """A file that is sent again is kept once. Another of the same name gets a number."""
        path = first = self.folder / name
        # One file may be both the load and the plan.
        alike = {file.path for file in self.files if role in ("", file.role)}
        numbers = count(2)
        while path.exists():
            if path in alike and path.read_bytes() == data:
                return
            path = first.with_stem(f"{first.stem} ({next(numbers)})")
        path.write_bytes(data)
        key = f"file-{secrets.token_hex(6)}"
        self.files.append(AddedFile(key, path, found, role or found.role))


def _is_kept_by_field(file: AddedFile, form: Mapping[str, str]) -> bool:
    """A program may send keep-load, which keeps the loads unless it sends new ones."""
    name = FIELDS.get(file.role, "")
    return bool(form.get(f"keep-{name}")) and not any(request.files.getlist(name))


drafts: dict[str, BillDraft] = {}


def draft_for(key: str) -> BillDraft:
    """That one, or else a new one. Those that were used longest ago are let go."""
    draft = drafts.pop(key, None) or BillDraft()
    drafts[draft.key] = draft
    for old in list(drafts)[:-_MOST_DRAFTS]:
        drafts.pop(old).temporary.cleanup()
    return draft
