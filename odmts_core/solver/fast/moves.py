"""Random changes to a design that keep it balanced, many at a time.

Each kind of move gives [move, hub, hub] counts of buses. A count other than 0 or 1 voids the move.
"""

import numpy as np

from odmts_core.model.arrays import Bools, Floats, Ints
from odmts_core.solver.rules import Rules

Counts = np.ndarray
_LONGEST_CYCLE = 5
_LONGEST_WALK = 9


def neighbours(
    design: Bools, rules: Rules, wish: Floats, most: int, random: np.random.Generator
) -> Bools:
    """Up to `most` distinct designs one move away that keep the rules. Legs high in `wish` are
    tried more often."""
    moves = [_cycles(design, rules, wish, most, random)]
    if design.any():
        moves += [_exchanges(design, most, random), _reversals(design, most // 2, random)]
    counts = np.concatenate(moves)
    counts *= ~np.eye(len(design), dtype=bool)
    designs = counts > 0
    designs = designs[(counts == designs).all(axis=(1, 2)) & (designs != design).any(axis=(1, 2))]
    packed = np.packbits(designs.reshape(len(designs), design.size), axis=1)
    designs = designs[np.unique(packed.view(f"V{packed.shape[1]}"), return_index=True)[1]]
    return designs[random.permutation(np.flatnonzero(rules.admit(designs)))[:most]]


def _copies(design: Bools, count: int) -> Counts:
    return np.repeat(design[None].astype(np.int8), count, axis=0)


def _draw(weights: Floats, rows: Ints, random: np.random.Generator) -> Ints:
    """For each of `rows`, a column drawn by its weight."""
    ladder = (weights + 1e-12).cumsum(axis=1)[rows]
    return (ladder < random.random((len(rows), 1)) * ladder[:, -1:]).sum(axis=1)


def _cycles(
    design: Bools, rules: Rules, wish: Floats, count: int, random: np.random.Generator
) -> Counts:
    """Walk a cycle of hubs. Each step opens that leg or closes the opposite one, which does the
    same to the balance."""
    hubs, can_close = len(design), (design & ~rules.required).T
    cheap = 1 / (rules.investment + rules.investment.mean() / 2 + 1e-9) ** 2
    liking = (rules.allowed & ~design) * (cheap / cheap.sum() * hubs + wish)
    liking += 1.5 * can_close / np.maximum(can_close.sum(axis=1, keepdims=True), 1)
    length = random.integers(2, min(_LONGEST_CYCLE, hubs) + 1, count)
    first = here = _draw(
        np.where(design.any(axis=1), 3.0, 1.0)[None], np.zeros(count, np.intp), random
    )
    move, counts = np.arange(count), _copies(design, count)
    for step in range(1, length.max() + 1):
        move, here = move[length[move] >= step], here[length[move] >= step]
        there = np.where(length[move] == step, first[move], _draw(liking, here, random))
        closing = can_close[here, there] & (design[here, there] | (random.random(len(move)) < 0.8))
        counts[move, there, here] -= closing
        counts[move, here, there] += ~closing
        here = there
    return counts


def _exchanges(design: Bools, count: int, random: np.random.Generator) -> Counts:
    """Take two to four open legs, and send each to where the next one went."""
    tail, head = np.nonzero(design)
    legs = random.random((count, len(tail))).argsort(axis=1)[:, :4]
    size = random.choice([2, 3, 3, 3, 4], count).clip(max=len(tail))
    counts = _copies(design, count)
    for place in range(legs.shape[1]):
        move = np.flatnonzero(size > place)
        leg, following = legs[move, place], legs[move, (place + 1) % size[move]]
        counts[move, tail[leg], head[leg]] -= 1
        counts[move, tail[leg], head[following]] += 1
    return counts


def _reversals(design: Bools, count: int, random: np.random.Generator) -> Counts:
    """Follow open legs for a while, then visit the hubs between the two ends in reverse."""
    walk = [random.choice(np.nonzero(design)[0], count)]
    for _ in range(_LONGEST_WALK):
        walk.append(_draw(design * 1.0, walk[-1], random))
    hubs, length = np.column_stack(walk), random.integers(3, _LONGEST_WALK + 1, count)
    counts = _copies(design, count)
    for step in range(_LONGEST_WALK):
        move = np.flatnonzero(length > step)
        last = length[move]
        ends = (np.where((at == 0) | (at == last), at, last - at) for at in (step, step + 1))
        counts[move, hubs[move, step], hubs[move, step + 1]] -= 1
        counts[move, *(hubs[move, at] for at in ends)] += 1
    return counts
