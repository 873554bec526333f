"""Confirms the values that only one side holds, through the paired values made from them."""

import numpy as np

from pycond.harness.diverging.flow import Array, Flow, Role, is_round
from pycond.harness.diverging.rules import applies

_RESOLUTION = 1e-9  # the weights of a flow are good to a tenth of this
_LOOSEST = 1e-6  # a wrong value comes nearer than this to some other too seldom to matter


def is_plain(values: Array) -> Array:
    """Round in binary or in decimal, as 0.75 and 5.2 are, and so easily met by chance."""
    with np.errstate(all="ignore"):
        digits = values / 10.0 ** np.floor(np.log10(np.abs(values)) - 2)
        return is_round(values) | (np.abs(digits - np.round(digits)) < 1e-9)


def doubt_of(flow: Flow, paired: Array, slack: Array, named: Array, rare: Array) -> Array:
    """For each node, the largest relative error that would not have shown in a paired value.

    `slack` is how loosely each is paired, `named` whether under its own name, and `rare` whether
    away from a crowd of values, such as an iteration leaves as it converges.
    All are asked at once, each with a random factor, so that only a true cancellation cancels.
    """
    if not applies("vouching"):
        return np.where(paired, 0.0, np.inf)
    size = np.abs(flow.value)
    beside = np.zeros(len(flow), bool)
    beside[flow.child[~paired[flow.parent]]] = True
    with np.errstate(all="ignore"):
        # A value that its side held before, such as x − (x − y), says nothing of how it was made.
        _, first, same = np.unique(size.astype(np.float32), return_index=True, return_inverse=True)
        renewed = (flow.site == flow.site[first[same]]) | (size != size[first[same]]) & (
            np.abs(size - size[first[same]]) > 1e-13 * size
        )
        witness = (
            paired & _usually(paired, flow) & beside & rare & (slack <= _LOOSEST * size) & renewed
        )
        names = np.zeros(len(flow), bool)  # a step is named by the assignment that copies it
        names[flow.parent[named[flow.child] & (flow.weight == 1)]] = True
        witness &= ~is_plain(flow.value) | named | names
        factors = np.random.default_rng(0).uniform(1, 2, len(flow))
        seeds = np.where(witness & (size > 0), factors / np.maximum(slack, _RESOLUTION * size), 0)
        # Some right results of a library's call do not show which of its operands are right.
        passable = ~paired
        passable[flow.parent[(flow.role[flow.parent] == Role.HUB) & ~paired[flow.child]]] = False
        doubt = 1 / np.abs(flow.influence(seeds, passable) * flow.value)
    return np.where(paired, 0.0, np.nan_to_num(doubt, nan=np.inf, posinf=np.inf))


def _usually(paired: Array, flow: Flow) -> Array:
    """Whether most runs of the node's site have been paired so far, which chance would not do."""
    order = np.argsort(flow.site, kind="stable")
    telling = ~flow.round[order] & (flow.role[order] != Role.LEAF)
    # A Fortran statement has many steps under one site, and they need not all have a counterpart.
    votes = np.cumsum(np.where(paired[order], 4, -1) * telling)
    firsts = np.searchsorted(flow.site[order], flow.site[order])
    usually = np.empty(len(flow), bool)
    usually[order] = votes - np.concatenate([[0], votes])[firsts] >= 0
    return usually
