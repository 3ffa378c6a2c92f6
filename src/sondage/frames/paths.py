"""Shortest paths along water courses, between any positions on them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from sondage.arrays import Floats, Ints

if TYPE_CHECKING:
    from scipy.sparse import csr_matrix

#: The most distances held at one time.
_BATCH = 4_000_000
#: Up to this many nodes, the distances between all of them are kept.
_TABLE_NODES = 2500


@dataclass(frozen=True, eq=False)
class Graph:
    """Lines cut into arcs at every node. Arcs are in the order of their lines, and none ends where it starts."""

    nodes: int
    line: Ints  #: of each arc
    start: Floats  #: how far along its line each arc begins, from 0 to 1
    lengths: Floats
    ends: Ints  #: the first and the last node of each arc
    line_lengths: Floats
    links: Ints  #: pairs of nodes that are joined across a gap in the map
    gaps: Floats  #: the length of each link

    @cached_property
    def matrix(self) -> csr_matrix:
        """The length of the shortest direct connection between neighbouring nodes, both ways."""
        from scipy.sparse import csr_matrix

        pairs = np.vstack([self.ends, self.links])
        pairs, lengths = np.vstack([pairs, pairs[:, ::-1]]), np.tile(np.r_[self.lengths, self.gaps], 2)
        # A sparse matrix would add up the lengths of parallel arcs, so keep only the shortest.
        order = np.argsort(lengths, kind="stable")
        keep = order[np.unique(pairs[order, 0].astype(np.int64) * self.nodes + pairs[order, 1], return_index=True)[1]]
        return csr_matrix((lengths[keep], (pairs[keep, 0], pairs[keep, 1])), shape=(self.nodes, self.nodes))

    def divided(self, parent: Ints, start: Floats) -> Graph:
        """The same graph for equal pieces of the lines, given the line of each piece and how far along it starts."""
        counts, pieces = np.bincount(parent), 2.0 * parent + start
        keys = np.union1d(self._keys, pieces)
        old, piece = (np.searchsorted(known, keys, side="right") - 1 for known in (self._keys, pieces))
        fresh = keys != self._keys[old]
        first = np.where(fresh, self.nodes + np.cumsum(fresh) - 1, self.ends[old, 0])
        last = np.where(np.roll(fresh, -1), np.roll(first, -1), self.ends[old, 1])
        line = self.line[old]
        return replace(
            self,
            nodes=self.nodes + int(fresh.sum()),
            line=piece,
            start=(keys - pieces[piece]) * counts[line],
            lengths=(np.minimum(np.r_[keys[1:], np.inf], 2.0 * line + 1) - keys) * self.line_lengths[line],
            ends=np.column_stack([first, last]),
            line_lengths=(self.line_lengths / counts)[parent],
        )

    def place(self, line: Ints, along: Floats) -> tuple[Ints, Floats]:
        """The arc at each position, and the metres from its first node."""
        arc = np.searchsorted(self._keys, 2.0 * line + along, side="right") - 1
        return arc, np.clip((along - self.start[arc]) * self.line_lengths[line], 0, self.lengths[arc])

    def to_nodes(self, arc: Ints, metres: Floats, limit: float = np.inf) -> Iterator[tuple[slice, Floats]]:
        """In batches, the distances from these places to every node. Those above `limit` may be given as infinite."""
        size = max(1, _BATCH // max(self.nodes, len(self.lengths)))
        for first in range(0, len(arc), size):
            rows = slice(first, first + size)
            ends, legs = self.ends[arc[rows]], np.column_stack([metres[rows], self.lengths[arc[rows]] - metres[rows]])
            if self.nodes <= _TABLE_NODES:
                yield rows, np.minimum(self._table[ends[:, 0]] + legs[:, :1], self._table[ends[:, 1]] + legs[:, 1:])
            else:
                yield rows, self._search(ends, legs, limit)

    def distances(self, a: tuple[Ints, Floats], b: tuple[Ints, Floats], limit: float = np.inf) -> Floats:
        """Between positions (line, along): the best way over the ends of both arcs, or straight along a shared one."""
        (arc_a, metres_a), (arc_b, metres_b) = self.place(*a), self.place(*b)
        found = np.empty((len(arc_a), len(arc_b)))
        first, last = self.ends[arc_b].T
        for rows, reach in self.to_nodes(arc_a, metres_a, limit):
            found[rows] = np.minimum(reach[:, first] + metres_b, reach[:, last] + self.lengths[arc_b] - metres_b)
        row, column = np.nonzero(arc_a[:, None] == arc_b)
        found[row, column] = np.minimum(found[row, column], np.abs(metres_a[row] - metres_b[column]))
        return found

    @cached_property
    def _keys(self) -> Floats:
        return 2.0 * self.line + self.start

    @cached_property
    def _table(self) -> Floats:
        from scipy.sparse.csgraph import dijkstra

        return np.asarray(dijkstra(self.matrix))

    def _search(self, ends: Ints, legs: Floats, limit: float) -> Floats:
        """Each place becomes a node with one-way legs to the ends of its arc, so that one search serves both."""
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import dijkstra

        matrix, total = self.matrix, self.nodes + len(ends)
        pointers = np.r_[matrix.indptr, matrix.nnz + 2 * np.arange(1, len(ends) + 1)]
        wider = csr_matrix(
            (np.r_[matrix.data, legs.ravel()], np.r_[matrix.indices, ends.ravel()], pointers), shape=(total, total)
        )
        return np.asarray(dijkstra(wider, indices=np.arange(self.nodes, total), limit=limit))[:, : self.nodes]
