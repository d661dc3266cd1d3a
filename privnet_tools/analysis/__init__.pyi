from .counts import (
    MIN_PREFERENCE as MIN_PREFERENCE,
    Statistics as Statistics,
    countable as countable,
    counts_among as counts_among,
    estimate_statistics as estimate_statistics,
)
