"""The columns that a condition names: finding them, and telling their values from their codes."""

import difflib
import re
from collections.abc import Sequence

import numpy as np

from tlets.core.errors import InputError
from tlets.maths.arrays import FloatArray
from tlets.records.readers.codes import without_codes
from tlets.records.readers.conditions.logic import Column
from tlets.records.readers.tables.layout import key, listing
from tlets.records.readers.tables.names import bare
from tlets.records.readers.units import split_unit

DIRECTION = re.compile(
    r"direction|direcci|richt[ui]ng|bearing|azimuth|(?:^| )(?:(?:w|wind|wnd)?dirs?|drct|wd|mwd)(?:$| |\d)|"
    r"^dd?d?(?: 10)?$"
)
HUMIDITY = re.compile(r"hum|feucht|(?:^| )(?:rh|relh|rf|u)(?:$| |\d)")
ALWAYS_CODES = (-999, -9999, -999.9, -9900)


def find_column(name: str, header: Sequence[str]) -> int:
    """By its name as it is spelt, or in any case, or without its unit."""
    for spell in (str, key, lambda text: key(re.sub(r"[(\[].*", "", text)), lambda t: key(split_unit(t)[0])):
        wanted = name if spell is str else key(name)
        found = [i for i, text in enumerate(header) if spell(text) == wanted]
        if len(found) > 1:
            rivals = listing([header[i] for i in found])
            raise InputError(f"{name!r} in --where could be any of {rivals}; give its whole name, in quotes")
        if found:
            return found[0]
    close = [text for text in header if key(name) in key(text)]
    close = close or [t for t in header if difflib.SequenceMatcher(None, key(name), key(t)).ratio() > 0.7]
    advice = f"did you mean {listing(close)}?" if close else f"choose among {listing(list(header), 40)}"
    raise InputError(f"there is no column {name!r} for --where; {advice}")


def as_column(name: str, values: FloatArray, missing: Sequence[float], is_time: bool = False) -> Column:
    """A column's numbers without its codes. 99 is an ordinary direction or humidity, however common."""
    values = np.where(np.isin(values, [*ALWAYS_CODES, *missing]), np.nan, values)
    if DIRECTION.search(bare(name)) and not is_time:
        signed = len(np.unique(values[(values < 0) & (values >= -180)])) > 3  # from -180 to 180
        return Column(np.where((values >= (-180 if signed else 0)) & (values <= 360), values, np.nan), True)
    ordinary = bool(HUMIDITY.search(bare(name))) & (values >= 0) & (values <= 100)
    return Column(np.where(ordinary, values, without_codes(values)))
