"""Which maps the crew needs, and where on them each label goes. Lengths on paper are millimetres."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from sondage.arrays import Bools, Floats, Ints

#: What is left of A4 for a map, upright and on its side.
PAPERS = ((178.0, 238.0), (262.0, 152.0))
MOST_SHEETS = 30
#: Of a letter in 8 points, and of a line of them.
LETTER, LINE = 1.85, 3.3
_EDGE, _MARKER = 9.0, 1.1
#: Points that are nearer on paper show as one, and share a label if they are no more than so many.
_SAME_SPOT, _MOST_TOGETHER = 1.6, 3
_LEAST_ZOOM, _MOST_ZOOM = 2.0, 8.0
_ANGLES = np.radians([30, 150, -30, -150, 0, 180, 90, -90, 60, 120, -60, -120])
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
#: From a point to the edge of its label. Beyond the first, a line joins them.
REACHES = (1.5, 4.5, 8.0)
#: With more points on a sheet than this, no label would find room.
_MOST_TRIED = 600


@dataclass(frozen=True, eq=False)
class Label:
    text: str
    members: Ints
    middle: Floats
    joined_at: Floats | None  #: where the line from the point meets it


@dataclass(frozen=True, eq=False)
class Sheet:
    centre: Floats
    scale: float  #: metres in a millimetre
    paper: tuple[float, float]
    labels: list[Label] = field(default_factory=list)
    details: list[tuple[int, Sheet]] = field(default_factory=list)  #: with their numbers, from 2

    @property
    def bounds(self) -> list[float]:
        half = np.array(self.paper) * self.scale / 2
        return [*(self.centre - half), *(self.centre + half)]

    def on_paper(self, xy: Floats) -> Floats:
        return (xy - self.centre) / self.scale + np.array(self.paper) / 2

    def on_the_ground(self, places: Floats) -> Floats:
        return (places - np.array(self.paper) / 2) * self.scale + self.centre


def lay_out(bounds: Sequence[float], xy: Floats, ids: Sequence[str], needed: Bools) -> list[Sheet]:
    """The whole area, then closer views until each `needed` point has its label. Points come in visiting order."""
    corners = np.vstack([np.reshape(bounds, (2, 2)), xy])
    paper = min(PAPERS, key=lambda one: _scale_for(corners, one) * (1 if one == PAPERS[0] else 1.15))
    sheets = [_around(corners, paper, 0.0)]
    waiting: deque[tuple[Sheet, Ints]] = deque([(sheets[0], np.flatnonzero(needed))])
    while waiting:
        sheet, own = waiting.popleft()
        labels = _labels(sheet, xy, ids, own, needed)
        crowded = np.setdiff1d(own, [member for label in labels for member in label.members])
        for group in _groups(xy, crowded, sheet.scale / _LEAST_ZOOM, paper)[: MOST_SHEETS - len(sheets)]:
            sheets.append(closer := _around(xy[group], paper, sheet.scale / _MOST_ZOOM))
            sheet.details.append((len(sheets), closer))
            # While sheets are to spare, all that a closer view shows is labelled there alone.
            within = (np.abs(closer.on_paper(xy) - np.array(paper) / 2) < np.array(paper) / 2 - _EDGE).all(axis=1)
            moved = [label for label in labels if within[label.members].all() and len(sheets) < MOST_SHEETS / 2]
            labels = [label for label in labels if label not in moved]
            members = np.concatenate([group, *(label.members for label in moved)])
            waiting.append((closer, members[np.isin(members, own)]))
        sheet.labels.extend(labels)
    return sheets


def _scale_for(xy: Floats, paper: tuple[float, float]) -> float:
    return float((np.ptp(xy, axis=0) / (np.array(paper) - 2 * _EDGE)).max())


def _around(xy: Floats, paper: tuple[float, float], finest: float) -> Sheet:
    return Sheet((xy.min(axis=0) + xy.max(axis=0)) / 2, max(_scale_for(xy, paper), finest, 1e-3), paper)


def _groups(xy: Floats, left: Ints, scale: float, paper: tuple[float, float]) -> list[Ints]:
    """Few groups of these points that each fit on a sheet at this scale."""
    room, groups = (np.array(paper) - 2 * _EDGE) * scale, list[Ints]()
    while len(left) and len(groups) < MOST_SHEETS:
        offsets = xy[left] - xy[left[np.argmin(xy[left].sum(axis=1))]]
        shifts = np.stack(np.meshgrid(*[np.linspace(0, 1, 9)] * 2), axis=-1).reshape(-1, 1, 2) * room
        inside = ((offsets >= -shifts) & (offsets <= room - shifts)).all(axis=2)
        best = inside[inside.sum(axis=1).argmax()]
        groups.append(left[best])
        left = left[~best]
    return sorted(groups, key=min)


def _labels(sheet: Sheet, xy: Floats, ids: Sequence[str], first: Ints, needed: Bools) -> list[Label]:
    """Each takes the nearest place that covers no point or other label. Those that the sheet is for choose first."""
    places = sheet.on_paper(xy)
    shown = np.flatnonzero(((places >= 0) & (places <= sheet.paper)).all(axis=1))
    if len(shown) > _MOST_TRIED:
        return []
    taken = np.hstack([places[shown] - _MARKER, places[shown] + _MARKER])
    taken = np.vstack([taken, (0, 0, 75, 7)])  # the scale bar
    done, labels = np.zeros(len(xy), dtype=bool), []
    for point in (*first, *shown[needed[shown]], *shown):
        if done[point]:
            continue
        near = shown[np.hypot(*(places[shown] - places[point]).T) < _SAME_SPOT]
        members = near[~done[near] & (needed[near] == needed[point])]
        done[members] = True
        if len(members) > _MOST_TOGETHER and np.ptp(xy[members], axis=0).max() > 0.5:
            continue
        text = " ".join(sorted(ids[member] for member in members))
        half = np.array([LETTER * len(text), LINE]) / 2
        for reach in REACHES if needed[point] else REACHES[:1]:
            ends = places[point] + reach * _DIRECTIONS
            middles = ends + np.sign(_DIRECTIONS.round(6)) * half
            boxes = np.hstack([middles - half, middles + half])
            overlaps = (boxes[:, None, :2] < taken[:, 2:]) & (boxes[:, None, 2:] > taken[:, :2])
            covers = np.any(np.all(overlaps, axis=2), axis=1)
            free = ~covers & (boxes[:, :2] >= 0).all(axis=1) & (boxes[:, 2:] <= sheet.paper).all(axis=1)
            if free.any():
                # Without a line, a label must lie clearly nearer to its own point than to any other.
                others = places[np.setdiff1d(shown, members)]
                apart = np.maximum(np.abs(others - middles[:, None]) - half, 0)
                clear = np.hypot(apart[..., 0], apart[..., 1]).min(axis=1, initial=np.inf) > 1.7 * reach
                free &= clear | (reach > REACHES[0])
            if free.any():
                best = int(free.argmax())
                labels.append(Label(text, members, middles[best], ends[best] if reach > REACHES[0] else None))
                line = places[point] + np.linspace(0, 1, 6)[:, None] * (ends[best] - places[point])
                taken = np.vstack([taken, boxes[best], np.hstack([line, line])])
                break
    return labels
