"""The search for good designs, which runs on a second thread while the master raises the bound."""

import threading
from types import TracebackType
from typing import Self

import numpy as np

from odmts_core.model.arrays import Bools, Floats
from odmts_core.solver.fast.screen import Screen
from odmts_core.solver.markets import Markets
from odmts_core.solver.riders import Riders
from odmts_core.solver.rules import nearest_design
from odmts_core.solver.tracker import Tracker

import os
_LONGEST_CYCLE = 6
_HOT = float(os.environ.get("HOT", 0.15))
_STEPS = int(os.environ.get("STEPS", 60))


class Search:
    """Annealing over moves that keep the balance, restarted from the master's solutions.

    A move walks a cycle of hubs. Each step opens that leg or closes the opposite one, which
    does the same to the balance.
    """

    def __init__(self, markets: Markets, riders: Riders, tracker: Tracker) -> None:
        self._markets, self._riders, self._tracker = markets, riders, tracker
        self._rules = markets.network.rules
        self._random = np.random.default_rng(0)
        self._wish = np.zeros(self._rules.allowed.shape)
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._run, name="odmts-search", daemon=True)
        self._failure: Exception | None = None

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._done.set()
        self._thread.join()
        if self._failure:
            raise self._failure

    def hint(self, legs: Floats) -> None:
        """Tell the search what the master would open."""
        self._wish = legs.reshape(self._wish.shape)

    def _run(self) -> None:
        try:
            self._search()
        except Exception as failure:  # Raised again on the thread that called solve.
            self._failure = failure

    def _search(self) -> None:
        tracker, random, rules = self._tracker, self._random, self._rules
        self._screen = Screen(self._markets, self._riders, random)
        self._batch = int(np.clip(6e6 // self._screen.work, 32, 256))
        leg_cost = self._markets.network.leg_cost
        nearest = np.where(rules.allowed, leg_cost, np.inf).min(axis=1)
        scale = float(np.median(nearest[np.isfinite(nearest)])) if rules.allowed.any() else 0.0
        start, barren = tracker.best.open_legs, 0
        # Each round that finds nothing lengthens the pause, which leaves the core to other work.
        while not self._done.wait(0.01 * max(barren - 8, 0)):
            before = tracker.best.objective
            self._anneal(start, 2 * _HOT * scale * random.uniform(0.3, 2) + 1e-9)
            barren = 0 if tracker.best.objective < before else barren + 1
            blur = random.uniform(0.8, 1.25, self._wish.shape) * random.choice([1, 1.5, 3])
            start = nearest_design(rules, np.minimum(self._wish * blur, 1.0))
            if not rules.admit(start) or random.random() < 0.3:
                start = tracker.best.open_legs

    def _anneal(self, design: Bools, heat: float) -> None:
        """Each step looks at a batch of moves, and takes one with Boltzmann's probabilities."""
        best, offered = design, None
        value = least = self._screen.estimate(design[None])[0]
        step = idle = 0
        while (step < _STEPS or idle < 6) and not self._done.is_set():
            step, idle = step + 1, idle + 1
            designs = self._neighbours(design)
            values = np.append(value, self._screen.estimate(designs) if len(designs) else [])
            if values.min() < least - 1e-9:
                best, least, idle = designs[values.argmin() - 1], values.min(), 0
            warmth = heat * max(1 - step / _STEPS, 0.0)
            if pick := (values - warmth * self._random.gumbel(size=len(values))).argmin():
                design, value = designs[pick - 1], values[pick]
            if step == _STEPS:
                design, value, idle = best, least, 0
            if step % 20 == 0 and best is not offered:
                self._tracker.offer(offered := best)
        self._tracker.offer(best)

    def _neighbours(self, design: Bools) -> Bools:
        """[move, hub, hub]: distinct designs one random cycle away that keep the rules."""
        random, rules, hubs, count = self._random, self._rules, len(design), 3 * self._batch
        can_close, can_open = (design & ~rules.required).T, rules.allowed & ~design
        cheap = 1 / (rules.investment + rules.investment.mean() / 2 + 1e-9) ** 2
        liking = can_open * (cheap / cheap.mean() + hubs * self._wish) / hubs
        liking = liking + 1.5 * can_close / np.maximum(can_close.sum(axis=1, keepdims=True), 1)
        ladder = (liking + 1e-12).cumsum(axis=1)
        length = random.integers(2, min(_LONGEST_CYCLE, hubs) + 1, count)
        weight = 1 + 2.0 * design.any(axis=1)
        first = here = random.choice(hubs, count, p=weight / weight.sum())
        move, designs = np.arange(count), np.repeat(design[None], count, axis=0)
        for step in range(1, length.max() + 1):
            move, here = move[length[move] >= step], here[length[move] >= step]
            drawn = (ladder[here] < random.random((len(move), 1)) * ladder[here, -1:]).sum(axis=1)
            there = np.where(length[move] == step, first[move], drawn)
            closing = designs[move, there, here] & ~rules.required[there, here]
            closing &= designs[move, here, there] | (random.random(len(move)) < 0.8)
            designs[move[closing], there[closing], here[closing]] = False
            opening = ~closing & (here != there)
            designs[move[opening], here[opening], there[opening]] = True
            here = there
        designs = designs[rules.admit(designs) & (designs != design).any(axis=(1, 2))]
        packed = np.packbits(designs.reshape(len(designs), hubs * hubs), axis=1)
        distinct = np.unique(packed.view(f"V{packed.shape[1]}"), return_index=True)[1]
        return designs[np.sort(distinct)[: self._batch]]
