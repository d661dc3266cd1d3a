"""What detection returns."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from privnet_core.detection.eigen import orthonormal
from privnet_core.detection.kmedians import unit_rows
from privnet_core.detection.likelihood import constants
from privnet_core.support.by_name import named
from privnet_core.support.errors import SettingError
from privnet_core.support.limits import MAX_COMMUNITIES
from privnet_core.support.summary import Summarised

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Detection(Summarised):
    """Communities found in a flipped network. Read its `cautions` before relying on them.

    >>> found = pn.detect(pn.flip(pn.sample_network("karate"), [1.0] * 34), 2)
    >>> list(found.to_frame())
    ['node', 'community', 'confidence']
    """

    method: str
    labels: np.ndarray  # each node's community, from 0 to K - 1
    embedding: np.ndarray  # n x K, before normalising
    probabilities: np.ndarray | None  # n x K, for "likelihood" only
    _structure: bool | Callable[[], bool]
    _: KW_ONLY
    nodes: tuple[str, ...] = ()
    suggested: int | None = None  # the K that detection chose; None if it was told
    reached_cap: bool = False  # it stopped looking for more communities at 50
    finer_level: int | None = None  # one of `levels`, finer than suggested and well supported
    by_preference: bool = False  # the most private were put together because they are private
    # By level, the community that each of the finest level's is in.
    _parents: dict[int, np.ndarray] = field(default_factory=dict)
    _finest: "Detection | None" = None
    # The share of each person's noise that flipping made, from 0 to 1.
    _flip_noise: np.ndarray | float = 1.0
    _is_unlike_model: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "labels", named(self.labels, self.nodes))
        if self.probabilities is not None:
            object.__setattr__(self, "probabilities", named(self.probabilities, self.nodes))

    @property
    def n_communities(self) -> int:
        return self.embedding.shape[1]

    @property
    def levels(self) -> dict[int, np.ndarray]:
        """Labels by K, nested, from 2 to the finest the data support.

        Going finer splits one community, whose smaller part takes the next number. When K was
        given, or the method is "tucker", there is only that K.
        """
        if self._finest is None:
            return {self.n_communities: self.labels} if self.n_communities > 1 else {}
        finest = self._finest.labels
        return {k: named(parents[finest], self.nodes) for k, parents in self._parents.items()}

    def at_level(self, n_communities: int) -> "Detection":
        """The same result at another of its `levels`."""
        if n_communities == self.n_communities:
            return self
        finest, parents = self._finest, self._parents.get(n_communities)
        if finest is None or parents is None:
            known = ", ".join(map(str, self.levels or [1]))
            raise SettingError(
                f"There is no level {n_communities!r}. Choose from {known}, "
                "or give detect that n_communities."
            )
        members, labels = parents[:, None] == np.arange(n_communities), parents[finest.labels]
        return replace(
            self,
            labels=labels,
            embedding=embedding_for(labels, members.shape[1], finest.embedding),
            probabilities=None if finest.probabilities is None else finest.probabilities @ members,
        )

    @property
    def has_structure(self) -> bool:
        """Whether the release shows two or more communities above its noise.

        If not, the labels are guesses. Algorithm 1 has no such test, so after "tucker" it runs
        on first use, and the flipped network is held until then.
        """
        structure = self._structure
        if callable(structure):
            structure = structure()
            object.__setattr__(self, "_structure", structure)
        return structure

    @property
    def cautions(self) -> tuple[str, ...]:
        """What to tell whoever reads the labels, a sentence each."""
        if not self.has_structure:
            return (
                "This release shows no communities above its noise, so the labels are guesses.",
            )
        cap = f"The search stopped at its cap of {MAX_COMMUNITIES} communities. There may be more."
        private = (
            "The most private people were put together mainly because they chose alike. "
            "If they are not one group, their labels are wrong, whatever their confidence."
        )
        finer = f"A finer level, with {self.finer_level} communities, is also well supported."
        said = {
            private: self.by_preference,
            finer: (self.finer_level or 0) > self.n_communities,
            cap: self.reached_cap,
        }
        return tuple(sentence for sentence, applies in said.items() if applies)

    @property
    def directions(self) -> np.ndarray:
        """The embedding's rows at unit length; zero where a row has no direction."""
        return unit_rows(self.embedding)

    @property
    def confidence(self) -> np.ndarray | None:
        """The chance that each person is where the unflipped network would put them.

        It runs from 1 / K to 0.999, and says nothing of recorded groups, which links need not
        follow. It is NaN where no communities were found, since one label for all says nothing.
        """
        if self.probabilities is None:
            return None
        if self.n_communities == 1 and not self.has_structure:
            return np.full(len(self.labels), np.nan)
        own, guess = (
            self.probabilities[range(len(self.labels)), self.labels],
            1 / self.n_communities,
        )
        doubt, noise = (1 - own).clip(min=0), self._flip_noise
        # Doubt that the unflipped network would leave as well moves nobody.
        stays = 1 - doubt * noise**constants.NOISE_POWER
        if self._is_unlike_model:
            # Flips can then rearrange whole communities, the more so the more people are in doubt.
            stays += constants.STRAY_SHARE * noise * doubt.mean() ** 0.5 * (guess - stays)
        # Levels nest, so a label at another level need not be the likeliest. It counts as a guess.
        return stays.clip(guess, 0.999)

    @property
    def implied_error(self) -> float | None:
        """The share of people that flipping is expected to have moved to another community."""
        confidence = self.confidence
        return None if confidence is None else float(1 - confidence.mean())

    @property
    def moved_sentence(self) -> str:
        """The `implied_error` as a sentence, which is empty where there is no confidence."""
        error = self.implied_error
        if error is None or not self.has_structure or self.n_communities == 1:
            return ""
        share = "under 1%" if error < 0.01 else f"about {error:.0%}"
        return f"Flipping has probably moved {share} of people to another community."

    def to_frame(self, *, levels: bool = False) -> "pd.DataFrame":
        """A row a node: its name, its community from 1 and, if the method gives one, a confidence.

        The confidence is left blank where the release shows no structure.

        Args:
            levels: add each level's communities, as the columns level_2, level_3 and so on.
        """
        import pandas as pd

        return pd.DataFrame(self.columns(levels=levels))

    def columns(self, *, levels: bool = False) -> dict[str, Any]:
        """What `to_frame` holds, without pandas."""
        columns = {"node": list(self.nodes), "community": self.labels + 1}
        if (confidence := self.confidence) is not None:
            columns["confidence"] = np.where(self.has_structure, confidence.round(4), np.nan)
        if levels:
            columns |= {f"level_{level}": labels + 1 for level, labels in self.levels.items()}
        return columns

    def _facts(self) -> dict[str, object]:
        facts: dict[str, object] = {
            "method": self.method,
            "people": f"{len(self.labels):,}",
            "communities": self.n_communities,
        }
        if len(self._parents) > 1:
            facts["levels"] = f"2 to {max(self._parents)}"
        if self.moved_sentence:
            facts["implied error"] = f"{self.implied_error:.1%}"
        if self._structure is False:
            facts["structure"] = "none above the noise"
        return facts


def embedding_for(labels: np.ndarray, n_communities: int, vectors: np.ndarray) -> np.ndarray:
    """n x K, orthonormal: the part of the eigenvectors' span in which these communities differ.

    The first K vectors alone would miss a small community, whose own vector comes later.
    """
    axes = orthonormal(unit_rows(vectors).T @ np.eye(n_communities)[labels])
    # Within that part, the columns stay as near as they can to the eigenvectors, in order.
    return vectors @ axes @ np.linalg.eigh(axes.T * np.arange(len(axes)) @ axes)[1]


def format_confidence(confidence: float) -> str:
    """As a percentage that never claims certainty: "87%", ">99%"."""
    if np.isnan(confidence):
        return "none"
    return ">99%" if confidence > 0.99 else f"{confidence:.0%}"
