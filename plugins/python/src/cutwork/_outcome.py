"""What an operator with a memory learns from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ._solution import Solution


@dataclass(frozen=True)
class Outcome:
    """What became of a generation. Its solutions are only lent."""

    population: Sequence[Solution]
    before: Sequence[Solution] = ()
    """The solutions that the step varied, as it took them."""
    after: Sequence[Solution] = ()
    """The same ones now, after all later steps. One has survived if it is `in` the population."""
