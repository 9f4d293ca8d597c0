"""The bundles that a ratio allows each report, and the cheapest allocation made of them.

A bundle is a count for each column, numbered in mixed radix so that bundles add as numbers do.
"""

import math
from bisect import bisect_left
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from mechanisms import Share, maximin_share
from mechanisms.core.errors import InputError
from mechanisms.core.rationals import as_fraction, rational

from .reports import Profile, ReportSet

MAX_BUNDLES = 2**15
MAX_SPLITS = 15_000_000
Indices = NDArray[np.int64]
Floats = NDArray[np.float64]
Bundles = tuple[int, ...]  # an allocation: each agent's bundle, in the order of its profile
Column = tuple[Profile, Bundles]  # of the linear program


class _Splits(NamedTuple):
    """Every way to take an allowed bundle from a stock of chores, grouped by stock."""

    taken: Indices
    rest: Indices
    starts: Indices


class Menus:
    """`levels` lists the ratios that a bundle can have; a `cut` allows the levels before it."""

    def __init__(self, reports: ReportSet) -> None:
        self.reports = reports
        shape = [copies + 1 for copies in reports.quantities]
        _refuse_if_large(shape)
        self.counts: Indices = np.indices(shape).reshape(len(shape), -1).T
        self.width = len(shape)
        self.everything = len(self.counts) - 1
        self.partitions: list[list[list[int]]] = []
        self.solved: list[Share] = []
        ratios = [self._ratios(report) for report in range(len(reports.names))]
        self.shares = [share.value for share in self.solved]
        levels = sorted({ratio for distinct, _ in ratios for ratio in distinct})
        self.levels = [as_fraction(level) for level in levels]
        self.level_of: Indices = np.array(
            [np.array([bisect_left(levels, r) for r in distinct])[at] for distinct, at in ratios]
        )
        self._splits: dict[int, tuple[int, _Splits]] = {}

    def _ratios(self, report: int) -> tuple[list[fmpq], Indices]:
        """The distinct ratios of this report's bundles, and which of them each bundle has."""
        costs, columns = self.reports.limit_costs(report), self.reports.columns()
        # A cost such as 1 − ε can be 0 in the limit, but never negative.
        share = maximin_share([costs[column] for column in columns], self.reports.agents)
        self.partitions.append([[columns[e] for e in bundle] for bundle in share.partition])
        self.solved.append(share)
        scale = math.lcm(*(cost.denominator for cost in costs))
        totals = self.counts.astype(object) @ np.array([int(c * scale) for c in costs], object)
        distinct, which = np.unique(totals, return_inverse=True)
        unit = rational(share.value * scale or 1)
        return [fmpq(total) / unit for total in distinct], which

    def cut_below(self, ratio: Fraction) -> int:
        return bisect_left(self.levels, ratio)

    def level(self, profile: Profile, allocation: Bundles) -> int:
        return int(self.level_of[profile, allocation].max())

    def chores(self, bundle: int) -> list[int]:
        """The bundle as certificates list it: each column once for each copy."""
        return [e for e, copies in enumerate(self.counts[bundle]) for _ in range(copies)]

    def bundle(self, chores: Iterable[int]) -> int:
        """The inverse of `chores`."""
        copies = np.bincount(np.fromiter(chores, np.int64), minlength=self.width)
        return int(np.ravel_multi_index(tuple(copies), self.counts[-1] + 1))

    def cheapest(
        self, profile: Profile, prices: dict[int, NDArray[Any]], cut: int
    ) -> tuple[Any, Bundles] | None:
        """The allowed allocation of least price, given each report's price for each chore.

        Prices are floats, or Python's integers, with which the answer is exact.
        """
        most = sum(abs(price) @ self.counts[-1] for price in prices.values())  # of any allocation
        barred = np.array(3 * most + 1, dtype=prices[profile[0]].dtype)
        offers = {
            report: np.where(self.level_of[report] < cut, self.counts @ price, barred)
            for report, price in prices.items()
        }
        # best[k][stock]: the least price at which agents k, k + 1, … take exactly that stock.
        best = {len(profile) - 1: offers[profile[-1]]}
        for agent in range(len(profile) - 2, 0, -1):
            taken, rest, starts = self._splits_of(profile[agent], cut)
            totals = offers[profile[agent]][taken] + best[agent + 1][rest]
            best[agent] = np.minimum.reduceat(totals, starts[:-1])
        stock, allocation = self.everything, []
        for agent, report in enumerate(profile[:-1]):
            fitting = np.flatnonzero((self.counts <= self.counts[stock]).all(axis=1))
            totals = offers[report][fitting] + best[agent + 1][stock - fitting]
            allocation.append(int(fitting[totals.argmin()]))
            stock -= allocation[-1]
        allocation.append(stock)
        price = sum(offers[report][bundle] for report, bundle in zip(profile, allocation))
        return (price, tuple(allocation)) if price <= 2 * most else None

    def _splits_of(self, report: int, cut: int) -> _Splits:
        if self._splits.get(report, (None,))[0] != cut:
            taken = rest = np.zeros(1, dtype=np.int64)
            stride = len(self.counts)
            for copies in self.reports.quantities:
                stride //= copies + 1
                take, stock = np.triu_indices(copies + 1)
                taken = np.add.outer(taken, take * stride).ravel()
                rest = np.add.outer(rest, (stock - take) * stride).ravel()
                keep = (self.level_of[report][taken] < cut) | (taken == 0)
                taken, rest = taken[keep], rest[keep]
            order = np.argsort(taken + rest, kind="stable")
            starts = np.searchsorted((taken + rest)[order], np.arange(len(self.counts) + 1))
            self._splits[report] = cut, _Splits(taken[order], rest[order], starts)
        return self._splits[report][1]


def _refuse_if_large(shape: list[int]) -> None:
    if (
        len(shape) > MAX_BUNDLES.bit_length()
        or math.prod(shape) > MAX_BUNDLES
        or math.prod(size * (size + 1) // 2 for size in shape) > MAX_SPLITS
    ):
        raise InputError(
            f"too many different bundles (the limit is {MAX_BUNDLES:,}, as from 15 unlike chores, "
            f"and {MAX_SPLITS:,} ways to take one from another): use fewer chores, or give more "
            "of them the same cost in every report"
        )
