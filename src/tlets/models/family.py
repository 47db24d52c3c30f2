"""What a model family is, and what its fit returns."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from tlets.core.errors import InputError
from tlets.core.table import Brief
from tlets.maths.arrays import FloatArray, finite
from tlets.maths.least_squares import FitResult
from tlets.models.sample import Sample

Source = Literal["paper", "ours", "yours"]


@dataclass(frozen=True)
class Estimate(Brief):
    """A family's parameters, the method that found them, and those of them that sit on a bound.

    Parameters
    ----------
    family
        The family's name.
    parameters
        Each estimate, by its name.
    method
        A few words for the tables.
    on_bound
        Names among `parameters`.
    """

    family: str
    parameters: dict[str, float]
    method: str
    on_bound: tuple[str, ...] = ()

    @classmethod
    def from_fit(cls, family: str, result: FitResult, target: str) -> "Estimate":
        """The estimate that a least-squares fit gives.

        Parameters
        ----------
        family
            The family's name.
        result
            As from `fit`.
        target
            What was fitted, in a few words.

        Returns
        -------
        Estimate
        """
        return cls(family, result.model.parameters, f"least squares on {target}", result.on_bound)


@dataclass(frozen=True)
class Family(Brief, shown="name source"):
    """A way to model dependence in time.

    Parameters
    ----------
    name
        Its key in the results: letters, digits and underscores.
    fit
        From a `Sample` to a dictionary of parameters, or to an `Estimate`.
    simulate
        From those parameters, a length n and a NumPy generator, to n consecutive steps. They may be on any
        scale, because only their ranks are kept.
    refitter
        For a slow fit: from a sample and its estimate, to a quick fit for resamples of it.
    source
        Whose family it is, for the tables' labels. Leave it as "yours".

    Examples
    --------
    >>> independent = Family("independent", lambda sample: {}, lambda parameters, n, rng: rng.random(n))
    """

    name: str
    fit: Callable[[Sample], Estimate | Mapping[str, float]]
    simulate: Callable[[dict[str, float], int, np.random.Generator], FloatArray]
    refitter: Callable[[Sample, Estimate], Callable[[Sample], Estimate]] | None = None
    source: Source = "yours"

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", self.name):
            raise InputError(
                f"a family's name names its files, so use letters, digits and _, not {self.name!r}"
            )

    def estimate(self, sample: Sample) -> Estimate:
        """`fit`, with its result checked.

        Parameters
        ----------
        sample
            The anomalies to fit.

        Returns
        -------
        Estimate
        """
        found = self.fit(sample)
        if isinstance(found, Mapping):
            found = Estimate(self.name, dict(found), "its own fit")
        if not isinstance(found, Estimate):
            raise InputError(f"the fit of {self.name} must return a dictionary of parameters, not {found!r}")
        parameters = {name: finite(x, f"{name} of {self.name}") for name, x in found.parameters.items()}
        return self.adopt(Estimate(self.name, parameters, found.method, found.on_bound))

    def adopt(self, estimate: Estimate) -> Estimate:
        """An estimate that can be simulated. The package knows its own families by name, but not a user's.

        Parameters
        ----------
        estimate
            An estimate of this family, such as a saved one.

        Returns
        -------
        Estimate
        """
        if self.source != "yours":
            return estimate
        own = OwnEstimate(estimate.family, estimate.parameters, estimate.method, estimate.on_bound)
        object.__setattr__(own, "definition", self)
        return own


@dataclass(frozen=True)
class OwnEstimate(Estimate):
    """The estimate of a user's family, which carries its definition. That is not saved."""

    definition: Family = field(init=False, repr=False, compare=False)
