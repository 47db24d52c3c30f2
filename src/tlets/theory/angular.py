"""Discrete angular measures on the positive part of the Euclidean unit sphere, for tail index 2."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import FloatArray, floats, vector, whole
from tlets._support.errors import InputError


@dataclass(frozen=True, eq=False)
class AngularMeasure:
    """`masses` at the unit vectors in the rows of `points`. A point may occur more than once."""

    points: FloatArray = field(repr=False)
    masses: FloatArray

    @classmethod
    def of_matrix(cls, a: ArrayLike) -> "AngularMeasure":
        """The measure of a o Z for independent noise Z: one point for each column with a positive entry.

        The real matrix `a` has a row for each component, and a column for each noise term.
        """
        columns = np.maximum(floats(a, "a"), 0).T
        if columns.ndim != 2:
            raise InputError(f"a must be a matrix, but its shape is {columns.T.shape}")
        points, lengths, _ = _directions(columns)
        return cls(points, lengths**2)

    @classmethod
    def of_stretch(cls, psi: ArrayLike, length: int) -> "AngularMeasure":
        """The measure of `length` consecutive values of the process with weights `psi`."""
        from scipy.linalg import convolution_matrix

        return cls.of_matrix(
            convolution_matrix(vector(psi, "psi")[::-1], whole(length, "length", 1)).T
        )

    @property
    def total_mass(self) -> float:
        return float(self.masses.sum())

    def marginal(self, components: Sequence[int]) -> "AngularMeasure":
        """The measure of some components, counted from 0 (Proposition 1)."""
        chosen = [whole(i, "each of components") for i in components]
        if not chosen or max(chosen) >= self.points.shape[1]:
            raise InputError(
                f"components must be numbers from 0 to {self.points.shape[1] - 1}, not {chosen}"
            )
        points, lengths, kept = _directions(self.points[:, chosen])
        return AngularMeasure(points, self.masses[kept] * lengths**2)

    def tpdm(self) -> FloatArray:
        """The tail pairwise dependence matrix: the integral of w(i) w(j)."""
        return (self.points.T * self.masses) @ self.points

    def tpdf(self) -> FloatArray:
        """The raw TPDF between the first component and each one (Proposition 2)."""
        return self.tpdm()[0]

    def factor(self) -> FloatArray:
        """A non-negative matrix B with B B' equal to `tpdm()`, which makes that completely positive."""
        return self.points.T * np.sqrt(self.masses)


def _directions(rows: FloatArray) -> tuple[FloatArray, FloatArray, np.ndarray]:
    """Unit vectors and lengths of the rows that are not zero, and which rows those are."""
    lengths = np.hypot.reduce(rows, axis=1)
    kept = lengths > 1e-150  # anything shorter has no mass once squared
    return rows[kept] / lengths[kept, None], lengths[kept], kept
