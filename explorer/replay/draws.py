"""Each job's luck: one uniform draw for each seed, whatever the other jobs and the policy are."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.model.arrays import Floats, Ints


def uniforms(draw_key: Ints, seeds: ArrayLike) -> Floats:
    """Draws strictly between 0 and 1: one a job for one seed, a row a job for an array of seeds.

    A job's draws are the SplitMix64 sequence that starts at its scrambled key. Saved figures depend
    on these very numbers, so they must never change.
    """
    steps = (np.atleast_1d(seeds).astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    bits = _scramble(_scramble(draw_key.astype(np.uint64))[:, None] + steps)
    draws: Floats = ((bits >> np.uint64(12)).view(np.int64) + 0.5) * 2.0**-52
    return draws if np.ndim(seeds) else draws[:, 0]


def _scramble(bits: NDArray[np.uint64]) -> NDArray[np.uint64]:
    bits ^= bits >> np.uint64(30)
    bits *= np.uint64(0xBF58476D1CE4E5B9)
    bits ^= bits >> np.uint64(27)
    bits *= np.uint64(0x94D049BB133111EB)
    bits ^= bits >> np.uint64(31)
    return bits
