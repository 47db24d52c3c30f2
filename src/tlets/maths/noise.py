"""The noise that drives the models."""

import numpy as np

from tlets.maths.arrays import FloatArray, Seed, generator, whole


def frechet_noise(n: int, seed: Seed = None) -> FloatArray:
    """`n` independent values with P(Z <= z) = exp(-z^-2).

    Parameters
    ----------
    n
        The number of steps.
    seed
        A whole number or a NumPy generator. None gives new values each time.

    Returns
    -------
    ndarray
        `n` positive values.
    """
    z = generator(seed).standard_exponential(whole(n, "n", 1))
    return np.reciprocal(np.sqrt(z, out=z), out=z)


def preimage_noise(n: int, rng: np.random.Generator) -> FloatArray:
    """The preimages of `frechet_noise`. It is never near 0, so exp can stand in for the far slower expm1.

    The small term log(1 - exp(-z)) is found in single precision, which is three times as fast.
    """
    z = frechet_noise(n, rng)
    rest = np.negative(z, dtype=np.float32)
    np.subtract(1, np.exp(rest, out=rest), out=rest)
    z += np.log(rest, out=rest)
    return z
