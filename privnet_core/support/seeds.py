"""Seeded random streams, for simulations only. A release never uses them."""

import zlib

import numpy as np

from privnet_core.support.checks import whole_number


def stream(seed: int | None, purpose: str) -> np.random.Generator:
    """Return the random generator that this seed gives for this purpose.

    Each purpose gets unrelated numbers, so one seed can safely be passed to every step.
    A seed of `None` gives different numbers on every call.
    """
    entropy = None if seed is None else whole_number("seed", seed, 0)
    key = zlib.crc32(purpose.encode())
    return np.random.default_rng(np.random.SeedSequence(entropy, spawn_key=(key,)))
