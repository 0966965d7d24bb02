"""The follower's subproblem: a cheapest unit flow for many trips at once, with its duals.

Each trip has a source, a sink and a copy of the hubs. All copies form one block-diagonal sparse
graph, so one call of SciPy's Dijkstra finds an augmenting path for every trip.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from odmts_core.model.arrays import Floats, Ints

_EMPTY = 1e-9


@dataclass(frozen=True, eq=False)
class Arcs:
    """Arcs between hubs. Two may join the same hubs."""

    tail: Ints
    head: Ints
    cost: Floats
    capacity: Floats


def open_arcs(bus: Floats, fixed: Floats, legs: Floats) -> Arcs:
    """Bus legs with the capacities `legs`, and fixed legs with room for any flow.

    All three are [hub, hub], and a cost of inf means no leg.
    """
    chosen, given = np.nonzero(np.isfinite(bus) & (legs > _EMPTY)), np.nonzero(np.isfinite(fixed))
    return Arcs(
        tail=np.r_[chosen[0], given[0]],
        head=np.r_[chosen[1], given[1]],
        cost=np.r_[bus[chosen], fixed[given]],
        capacity=np.r_[legs[chosen], np.full(len(given[0]), 2.0)],
    )


@dataclass(frozen=True, eq=False)
class Potentials:
    """A feasible dual for any capacities: a trip costs at least `sink` − Σ capacity · `toll`."""

    sink: Floats
    """[trip]: the paper's u(origin) − u(destination)."""
    hub: Floats
    """[trip, hub]"""

    def tolls(self, tail: Ints, head: Ints, cost: Floats) -> Floats:
        """[trip, arc]: the paper's v."""
        return np.maximum(self.hub[:, head] - self.hub[:, tail] - cost, 0.0)


def cheapest_flows(
    access: Floats, egress: Floats, direct: Floats, arcs: Arcs, amount: float = 1 - 1e-7
) -> Potentials:
    """Send `amount` per trip by successive shortest paths, and return the optimal duals.

    `access` and `egress` are [trip, hub] costs with inf for none, and `direct` is the finite
    cost of bypassing the hubs. None of the three has a capacity.
    """
    trips, hubs = access.shape
    graph = _Residual(arcs, hubs)
    room = np.tile(graph.capacity, (trips, 1))
    left = np.full(trips, amount)
    potential = np.zeros((trips, hubs + 2))
    active = np.arange(trips)
    while active.size:
        ends = access[active], egress[active], direct[active]
        distance, path = graph.shortest_paths(potential[active], room[active], *ends)
        potential[active] += np.minimum(distance, distance[:, -1:])
        push = np.minimum(left[active], np.where(path, room[active], np.inf).min(1, initial=1e9))
        room[active] += push[:, None] * (path[:, graph.reverse] * 1.0 - path)
        left[active] -= push
        active = active[left[active] > _EMPTY]
    return Potentials(potential[:, -1], potential[:, :hubs])


class _Residual:
    """The arcs and their reverses. Nodes are the hubs, then the source, then the sink."""

    def __init__(self, arcs: Arcs, hubs: int) -> None:
        count = len(arcs.tail)
        self.hubs = hubs
        self.tail, self.head = np.r_[arcs.tail, arcs.head], np.r_[arcs.head, arcs.tail]
        self.cost = np.r_[arcs.cost, -arcs.cost]
        self.capacity = np.r_[arcs.capacity, np.zeros(count)]
        self.reverse = np.r_[np.arange(count) + count, np.arange(count)]
        # A sparse matrix has one entry per pair of nodes, so parallel arcs share a slot.
        pairs, self.slot = np.unique(self.tail * hubs + self.head, return_inverse=True)
        self.layers = _layers(self.slot)
        every, source, sink = np.arange(hubs), hubs, hubs + 1
        tails = np.r_[pairs // hubs, np.full(hubs, source), every, source]
        heads = np.r_[pairs % hubs, every, np.full(hubs, sink), sink]
        self.order = np.lexsort((heads, tails))
        self.heads = heads[self.order]
        self.starts = np.searchsorted(tails[self.order], np.arange(hubs + 2))
        self.pairs = len(pairs)
        self.slot_of = np.full((hubs + 2, hubs + 2), -1)
        self.slot_of[pairs // hubs, pairs % hubs] = np.arange(len(pairs))

    def shortest_paths(
        self, potential: Floats, room: Floats, access: Floats, egress: Floats, direct: Floats
    ) -> tuple[Floats, np.ndarray]:
        """Reduced distances [trip, node], and the arcs [trip, arc] on the path to the sink."""
        trips, nodes = potential.shape
        at_hub, at_sink = potential[:, : self.hubs], potential[:, -1:]
        reduced = self.cost + potential[:, self.tail] - potential[:, self.head]
        reduced[room <= _EMPTY] = np.inf
        between = np.full((trips, self.pairs), np.inf)
        chosen = np.zeros((trips, self.pairs), dtype=np.intp)
        for layer in self.layers:
            slots = self.slot[layer]
            chosen[:, slots] = np.where(
                reduced[:, layer] < between[:, slots], layer, chosen[:, slots]
            )
            between[:, slots] = np.minimum(reduced[:, layer], between[:, slots])
        parts = between, access - at_hub, egress + at_hub - at_sink, direct[:, None] - at_sink
        # Rounding can leave a tiny negative cycle, on which Dijkstra would hang.
        weights = np.maximum(np.hstack(parts)[:, self.order], 0.0)
        block, entries = np.arange(trips)[:, None], weights.shape[1]
        matrix = csr_array(
            (
                weights.ravel(),
                (block * nodes + self.heads).ravel().astype(np.int32),
                np.append(block * entries + self.starts, trips * entries).astype(np.int32),
            ),
            shape=(trips * nodes, trips * nodes),
        )
        sources = block[:, 0] * nodes + self.hubs
        distance, previous, _ = dijkstra(
            matrix, indices=sources, min_only=True, return_predecessors=True
        )
        previous = previous.reshape(trips, nodes) % nodes
        path = np.zeros(room.shape, dtype=bool)
        trip, node = np.arange(trips), previous[:, -1]
        while (going := node != self.hubs).any():
            trip, node = trip[going], node[going]
            before = previous[trip, node]
            slot = self.slot_of[before, node]
            inner = slot >= 0
            path[trip[inner], chosen[trip[inner], slot[inner]]] = True
            node = before
        return distance.reshape(trips, nodes), path


def _layers(slot: Ints) -> list[Ints]:
    """Split arcs into groups in which no two share a slot."""
    layers, waiting = [], np.arange(len(slot))
    while waiting.size:
        first = np.unique(slot[waiting], return_index=True)[1]
        layers.append(waiting[first])
        waiting = np.delete(waiting, first)
    return layers
