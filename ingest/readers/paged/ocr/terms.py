"""Cutting a line into plain text, signs, and symbols with their base and scripts apart.

Every measure is in heights of the base letter, taken from its own stem.
"""

from dataclasses import dataclass

import numpy as np

from ingest.readers.paged.ocr.ink import PAD, Blob, Patch


@dataclass(frozen=True)
class InkedTerm:
    base: Patch
    sup: Patch | None
    sub: Patch | None


@dataclass(frozen=True)
class _Base:
    left: int
    right: int
    top: int
    baseline: int

    @property
    def size(self) -> int:
        return self.baseline - self.top

    def at(self, share: float) -> float:
        """The row that is so many letter heights above the baseline."""
        return self.baseline - share * self.size


Piece = Patch | InkedTerm | str


def split_line(line: Patch, cap: float) -> list[Piece]:
    pieces: list[Piece] = []
    done, last = 0, None
    blobs = line.blobs
    for index, blob in enumerate(blobs):
        if blob.left < done or blob.height < 0.8 * cap:
            continue
        if not _may_have_scripts(blob, blobs[index + 1 : index + 5], cap):
            continue
        if any(_is_letter_before(other, blob, cap) for other in blobs[max(0, index - 2) : index]):
            continue
        base = _base(line, blob, cap)
        if base and (found := _term(line, blob, base)):
            pieces += _between(line, done, base.left, base if last or index else None)
            pieces.append(found[0])
            done, last = found[1], base
    return pieces + _between(line, done, line.ink.shape[1], last)


def _is_letter_before(other: Blob, blob: Blob, cap: float) -> bool:
    letter = other.width > 0.45 * cap and other.height > 0.55 * cap
    return letter and blob.left - other.right < 0.15 * cap


def _may_have_scripts(blob: Blob, following: list[Blob], cap: float) -> bool:
    """It is too wide for one letter, or a raised or lowered blob follows it. Few letters pass."""
    return blob.width > 1.35 * cap or any(
        other.height > 0.25 * cap
        and other.left < blob.right + 0.7 * cap
        and (other.bottom < blob.top + 0.72 * cap or other.top > blob.top + 0.36 * cap)
        for other in following
    )


def _base(line: Patch, blob: Blob, cap: float) -> _Base | None:
    """A capital with a stem gives its own top and baseline, even when a script touches it."""
    own = line.mask([blob])[:, blob.left : min(blob.right, blob.left + round(1.4 * cap))]
    runs = own.sum(axis=0)
    stems = np.flatnonzero(runs >= max(0.75 * cap, 0.72 * min(blob.height, 1.3 * cap)))
    if blob.width < 0.5 * cap:
        return None
    if not len(stems):  # S has no stem.
        return _Base(blob.left, blob.right, blob.top, blob.bottom) if blob.width < cap else None
    rows = np.flatnonzero(own[:, stems[0] : stems[0] + 3].any(axis=1))
    top, baseline = int(rows[0]), int(rows[-1]) + 1
    right = blob.right
    if blob.width > 1.3 * (baseline - top) or blob.top < top - 0.2 * cap:
        right = min(right, blob.left + int(stems[-1]) + int(stems[0]) + 2)
    return _Base(blob.left, right, top, baseline) if baseline - top < 1.5 * cap else None


def _is_bar(blob: Blob, base: _Base) -> bool:
    """A minus, or half of an equals sign."""
    middle = (blob.top + blob.bottom) / 2
    flat = blob.width > 1.6 * blob.height and blob.width > 0.22 * base.size
    is_word = blob.height > 0.8 * base.size  # НТПЭ, with its letters run together.
    return flat and not is_word and base.at(0.72) < middle < base.at(0.1)


def _is_small_sign(blob: Blob, base: _Base) -> bool:
    """A plus that stands clear of the baseline, yet lower than a superscript."""
    within = base.at(0.9) < blob.top < base.at(0.55) and base.at(0.35) < blob.bottom < base.at(0.1)
    return within and blob.width > 0.45 * base.size


def _scripts(line: Patch, own: Blob, base: _Base) -> list[Blob]:
    found, right = [own] * (own.right > base.right), max(base.right, own.right)
    for blob in line.blobs:
        if blob is own or blob.right <= base.right or blob.left < base.left:
            continue
        gap = (blob.left - right) / base.size
        is_sign = gap > 0.2 and (_is_bar(blob, base) or _is_small_sign(blob, base))
        if gap > (0.8 if found else 0.5) or is_sign:
            break
        raised = blob.bottom < base.at(0.2)
        if raised and gap > 0.5:  # The top of a broken plus.
            break
        hangs = blob.bottom > base.at(-0.06) or blob.height < 0.3 * base.size
        lowered = blob.top > base.at(0.6) and hangs
        # Letters of the two scripts may touch. A closing bracket is as tall, but is last and thin.
        spans_both = blob.bottom > base.at(-0.1) and blob.top < base.at(0.6 if found else 1.05)
        touching = spans_both and gap < 0.15 and (blob.width > 0.5 * base.size or gap < -0.15)
        # A subscript's capital or digit reaches higher than its small letters.
        tall_lowered = blob.top > base.at(0.75) and blob.bottom > base.at(-0.15)
        narrow = blob.width < 0.8 * base.size
        if not (raised or lowered or touching or (found and tall_lowered and narrow)):
            break
        found.append(blob)
        right = max(right, blob.right)
    return found


def _term(line: Patch, own: Blob, base: _Base) -> tuple[InkedTerm, int] | None:
    blobs = _scripts(line, own, base)
    if not blobs:
        return None
    ink = line.mask(blobs)
    ink[:, : base.right] &= 1 - line.mask([own])[:, : base.right]
    rows = slice(round(base.at(0.62)), round(base.at(0.1)) + 1)
    parting = rows.start + int(ink[rows].sum(axis=1).argmin())
    upper = ink.copy()
    upper[parting:] = 0
    for blob in blobs:  # What only dips over the parting stays whole.
        above, below = parting - blob.top, blob.bottom - parting
        if blob is not own and 0 < min(above, below) < 0.2 * base.size:
            upper = upper | line.mask([blob]) if above > below else upper & (1 - line.mask([blob]))
    sup, sub = (_script(line, each, base) for each in (upper, ink & (1 - upper)))
    # Next to р or у, which hang below the line, ordinary letters look raised by a third.
    high = sup and sup.ink.shape[1] > 0.9 * base.size and _floor(sup) - line.top < base.at(0.43)
    low = sub and sub.ink.shape[1] > 1.3 * base.size and _floor(sub) - line.top > base.at(-0.1)
    if not (high or (low and not sup)):
        return None
    letter = line.mask([own])
    letter[:, base.right :] = 0
    return InkedTerm(line.only(letter), sup, sub), max(blob.right for blob in blobs)


def _floor(script: Patch) -> float:
    return script.top + float(np.median([blob.bottom for blob in script.blobs]))


def _script(line: Patch, ink: np.ndarray, base: _Base) -> Patch | None:
    patch = line.only(ink)
    return patch if any(blob.height > 0.3 * base.size for blob in patch.blobs) else None


def _between(line: Patch, left: int, right: int, base: _Base | None) -> list[Piece]:
    """What stands between two symbols. Signs are told by shape: Tesseract is poor at lone ones."""
    blobs = [blob for blob in line.blobs if left <= blob.left < right]
    signs: list[list[Piece]] = [[], []]
    for side in (0, -1) if base else ():
        while base and blobs and (side or left) and (not side or right < line.ink.shape[1]):
            stack = [b for b in blobs if b.left < blobs[side].right and blobs[side].left < b.right]
            if not (sign := _sign(line, stack, base)):
                break
            signs[side].append(f" {sign} ")
            blobs = [blob for blob in blobs if blob not in stack]
    text = [line.only(line.mask(blobs))] if any(blob.area > 25 for blob in blobs) else []
    return [*signs[0], *text, *signs[-1][::-1]]


def _sign(line: Patch, stack: list[Blob], base: _Base) -> str | None:
    """A plus has no ink in its corners, and a times sign has none in the middle of its sides."""
    if all(_is_bar(blob, base) for blob in stack):
        return {1: "-", 2: "="}.get(len(stack))
    ink = line.only(line.mask(stack)).ink[PAD:-PAD, PAD:-PAD]
    height, width = ink.shape
    if not ink.size or min(height, width) < 2:
        return None
    if height > 1.1 * base.size and width < 0.22 * base.size:
        return "|"
    if height > 1.15 * base.size and width < 0.5 * base.size:
        waist = np.flatnonzero(ink[height // 2])
        return ("(" if waist.mean() < width / 2 else ")") if len(waist) else None
    if not (0.4 * base.size < width < base.size and 0.7 < height / width < 1.4):
        return None
    y, x = max(1, round(0.28 * height)), max(1, round(0.28 * width))
    corners = [part.mean() for part in (ink[:y, :x], ink[:y, -x:], ink[-y:, :x], ink[-y:, -x:])]
    sides = (ink[: y // 2 + 1, x + 1 : -x - 1], ink[y + 1 : -y - 1, : x // 2 + 1])
    arms = [part.mean() for part in sides if part.size]
    if max(corners) < 0.08:
        return "+"
    return "×" if min(corners) > 0.25 and max(arms, default=1) < 0.15 and len(stack) == 1 else None
