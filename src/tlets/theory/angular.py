"""Discrete angular measures on the positive part of the unit sphere (tail index 2)."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import BoolArray, FloatArray, floats, vector, whole
from tlets._support.errors import InputError


@dataclass(frozen=True, eq=False)
class AngularMeasure:
    """`masses` at the unit vectors in the rows of `points`, which may repeat."""

    points: FloatArray = field(repr=False)
    masses: FloatArray

    @classmethod
    def of_matrix(cls, a: ArrayLike) -> "AngularMeasure":
        """The measure of a o Z, for independent noise Z.

        The real matrix `a` has a row for each component, and a column for each noise
        term. Each column with a positive entry gives one point.
        """
        columns = np.maximum(floats(a, "a"), 0).T
        if columns.ndim != 2:
            raise InputError(f"a must be a matrix, but its shape is {columns.T.shape}")
        points, lengths, _ = _directions(columns)
        return cls(points, lengths**2)

    @classmethod
    def of_stretch(cls, psi: ArrayLike, length: int) -> "AngularMeasure":
        """The measure of `length` consecutive values of a process with weights psi."""
        from scipy.linalg import convolution_matrix

        oldest_first = vector(psi, "psi")[::-1]
        matrix = convolution_matrix(oldest_first, whole(length, "length", 1))
        return cls.of_matrix(matrix.T)

    @property
    def total_mass(self) -> float:
        return float(self.masses.sum())

    def marginal(self, components: Sequence[int]) -> "AngularMeasure":
        """The measure of some components, counted from 0 (Proposition 1)."""
        chosen = [whole(i, "each of components") for i in components]
        last = self.points.shape[1] - 1
        if not chosen or max(chosen) > last:
            raise InputError(
                f"components must be numbers from 0 to {last}, not {chosen}"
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
        """A non-negative B with B B' = `tpdm()`, which is so completely positive."""
        return self.points.T * np.sqrt(self.masses)


def _directions(rows: FloatArray) -> tuple[FloatArray, FloatArray, BoolArray]:
    """The unit vectors and lengths of the rows that are not zero, and their mask."""
    lengths = np.hypot.reduce(rows, axis=1)
    kept = lengths > 1e-150  # anything shorter has no mass once squared
    return rows[kept] / lengths[kept, None], lengths[kept], kept
