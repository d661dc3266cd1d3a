"""Seeded random streams, for simulations only. A release never uses them."""

import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from privnet_core.support.checks import whole_number


class SealedSeed(int):
    """A seed for someone else's code. It does not give away the seed that it stands for.

    For one purpose, though, `stream` gives the very numbers that the original seed would.
    """

    purpose: str
    state: Mapping[str, Any]


def sealed_seed(seed: int, purpose: str) -> SealedSeed:
    """Return a stand-in for `seed`. It is under 2**31, so that every library accepts it."""
    sealed = SealedSeed(stream(seed, "sealed seed").integers(2**31))
    sealed.purpose, sealed.state = purpose, stream(seed, purpose).bit_generator.state
    return sealed


def stream(seed: int | None, purpose: str) -> np.random.Generator:
    """Return the random generator that this seed gives for this purpose.

    Each purpose gets unrelated numbers, so one seed can safely be passed to every step.
    A seed of `None` gives different numbers on every call.
    """
    entropy = None if seed is None else whole_number("seed", seed, 0)
    key = zlib.crc32(purpose.encode())
    rng = np.random.default_rng(np.random.SeedSequence(entropy, spawn_key=(key,)))
    if isinstance(seed, SealedSeed) and seed.purpose == purpose:
        rng.bit_generator.state = seed.state
    return rng
