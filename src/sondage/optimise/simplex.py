"""Shadow prices for choosing one option from each group under linear limits, when options may be mixed.

A search needs these dozens of times for one answer, mostly with two or three limits and nearly known prices.
Setting up a general solver takes longer than the few pivots that are then needed. Nothing rests on this being solved
to the end: any prices give a valid bound, and good ones give a close one.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sondage.arrays import Floats, Ints

_PIVOTS_FOR_A_ROW = 60
#: With more limits than this, a sparse solver is the quicker.
_FEW_LIMITS = 30


@dataclass(frozen=True, eq=False)
class Choice:
    """Least `value @ x`, where x is not negative and sums to 1 in each group, within `limits`.

    The first limits bear on `usage`, a row each. The others are local: an option uses `local_usage` of the one that
    `local` names, or names one past the last. With `minimax`, the local limits rise together at a price of 1.
    """

    value: Floats
    group: Ints
    usage: Floats
    local: Ints
    local_usage: Floats
    limits: Floats
    minimax: bool

    def priced(self, prices: Floats) -> Floats:
        """Each option's value, plus what it uses at these prices."""
        shared = len(self.usage)
        values = self.value + prices[:shared] @ self.usage
        if shared < len(prices):
            values += np.append(prices[shared:], 0.0)[self.local] * self.local_usage
        return values

    def columns(self, options: Ints) -> Floats:
        """What these options use of every limit, a column each."""
        columns = np.zeros((len(self.limits) + 1, len(options)))
        columns[: len(self.usage)] = self.usage[:, options]
        columns[len(self.usage) + self.local[options], np.arange(len(options))] = self.local_usage[options]
        return columns[:-1]


def shadow_prices(choice: Choice, guess: Floats, dearest: float) -> Floats:
    """The price of each limit. One may be overrun at the price `dearest`, so that there is always a solution."""
    prices = _by_highs(choice, dearest) if len(choice.limits) > _FEW_LIMITS else None
    return np.clip(_by_pivoting(choice, guess, dearest) if prices is None else prices, 0, dearest)


def _extras(choice: Choice, dearest: float) -> tuple[Floats, Floats]:
    """Columns and values of the room left under each limit, an overrun of each, and the rise of the local ones."""
    rows = len(choice.limits)
    rise = -1.0 * (np.arange(rows) >= len(choice.usage)) * choice.minimax
    values = np.concatenate([np.zeros(rows), np.full(rows, dearest), [1.0]])
    return np.column_stack([np.eye(rows), -np.eye(rows), rise]), values


def _by_highs(choice: Choice, dearest: float) -> Floats | None:
    from scipy import sparse
    from scipy.optimize import linprog

    options, groups = np.arange(len(choice.value)), int(choice.group.max()) + 1
    shape = (len(choice.limits) - len(choice.usage) + 1, len(options))
    local = sparse.csr_array((choice.local_usage, (choice.local, options)), shape=shape)[:-1]
    one_each = sparse.csr_array((np.ones(len(options)), (choice.group, options)))
    extras, extra_values = _extras(choice, dearest)
    usage = sparse.vstack([sparse.csr_array(choice.usage), local])
    result = linprog(
        np.concatenate([choice.value, extra_values]),
        A_eq=sparse.block_array([[one_each, None], [usage, sparse.csr_array(extras)]]),
        b_eq=np.concatenate([np.ones(groups), choice.limits]),
        method="highs-ipm",
    )
    return -result.eqlin.marginals[groups:] if result.success else None


def _by_pivoting(choice: Choice, guess: Floats, dearest: float) -> Floats:
    """The revised simplex method, starting from the options that are best at the prices in `guess`."""
    rows, groups = len(choice.limits), int(choice.group.max()) + 1
    values = choice.priced(guess)
    least = np.full(groups, np.inf)
    np.minimum.at(least, choice.group, values)
    best = np.flatnonzero(values == least[choice.group])
    first = best[np.unique(choice.group[best], return_index=True)[1]]

    extras, extra_values = _extras(choice, dearest)
    used = choice.columns(first)
    room = choice.limits - used.sum(axis=1)
    sign = np.where(room < 0, -1.0, 1.0)
    inverse = np.diag(np.concatenate([np.ones(groups), sign]))
    inverse[groups:, :groups] = -sign[:, None] * used
    amounts = np.concatenate([np.ones(groups), np.abs(room)])
    basis_values = np.concatenate([choice.value[first], np.where(room < 0, dearest, 0.0)])

    for _ in range(_PIVOTS_FOR_A_ROW * (groups + rows)):
        duals = basis_values @ inverse
        prices = -duals[groups:]
        gains = duals[choice.group] - choice.priced(prices)
        extra_gains = -(extra_values + prices @ extras)
        option, extra = int(gains.argmax()), int(extra_gains.argmax())
        noise = 1e-10 * np.abs(duals[:groups]).max() + 1e-14 * np.abs(duals).max()
        if max(gains[option], extra_gains[extra]) <= noise:
            break
        if gains[option] > extra_gains[extra]:
            column = choice.columns(np.array([option]))[:, 0]
            direction, value = inverse[:, choice.group[option]] + inverse[:, groups:] @ column, choice.value[option]
        else:
            direction, value = inverse[:, groups:] @ extras[:, extra], extra_values[extra]
        falling = np.flatnonzero(direction > 1e-11 * np.abs(direction).max())
        if len(falling) == 0:
            break
        leaving = falling[(amounts[falling] / direction[falling]).argmin()]
        step, row = amounts[leaving] / direction[leaving], inverse[leaving] / direction[leaving]
        touched = np.flatnonzero(direction)
        inverse[touched] -= direction[touched, None] * row
        amounts = np.maximum(amounts - step * direction, 0)
        inverse[leaving], amounts[leaving], basis_values[leaving] = row, step, value
    return prices
