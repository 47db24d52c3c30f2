"""The errors and the warning that tlets raises on purpose."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """An argument, file or setting that cannot be used.

    The message names the cause and the fix.
    """


class Unavailable(InputError):
    """A record that is neither on this machine nor to be downloaded."""


class DataWarning(UserWarning):
    """Something in the data that the results should be read against."""


@contextmanager
def naming(subject: object) -> Iterator[None]:
    """Put `subject`, such as a file's path, in front of any InputError's message."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{subject}: {error}") from None


OUT_OF_MEMORY = (
    "the memory ran out; use fewer years, replicates or --jobs, "
    "or a machine with more memory"
)
