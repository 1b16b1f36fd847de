"""Each job's luck: one uniform draw for each seed, whatever the other jobs and the policy are.

A job's draws are the SplitMix64 sequence that starts at its scrambled key. Saved figures depend on
these very numbers, so they must never change.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.kernels import helper
from explorer.model.arrays import Floats, Ints

Bits = NDArray[np.uint64]

DRAW_BITS = 52


def uniforms(draw_key: Ints, seeds: ArrayLike) -> Floats:
    """Draws strictly between 0 and 1: one a job for one seed, a row a job for an array of seeds."""
    draws = as_uniform(whole_draw(job_states(draw_key)[:, None] + seed_steps(seeds)))
    return draws if np.ndim(seeds) else draws[:, 0]


def job_states(draw_key: Ints) -> Bits:
    """Where each job's sequence starts."""
    return _scramble(draw_key.astype(np.uint64))


def seed_steps(seeds: ArrayLike) -> Bits:
    """How far along a sequence each seed is."""
    return (np.atleast_1d(seeds).astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)


@helper
def whole_draw(state: Bits) -> Bits:
    """The draw at a job's state plus a seed's step, below 2^`DRAW_BITS`. It overwrites `state`."""
    return _scramble(state) >> np.uint64(64 - DRAW_BITS)


def as_uniform(whole: Bits) -> Floats:
    return (whole.view(np.int64) + 0.5) * 2.0**-DRAW_BITS


@helper
def _scramble(bits: Bits) -> Bits:
    bits ^= bits >> np.uint64(30)
    bits *= np.uint64(0xBF58476D1CE4E5B9)
    bits ^= bits >> np.uint64(27)
    bits *= np.uint64(0x94D049BB133111EB)
    bits ^= bits >> np.uint64(31)
    return bits
