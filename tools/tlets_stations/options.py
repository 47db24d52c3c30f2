"""The keys of a study that ask its question. Each entry defines a config key and a command-line flag."""

import shlex
from collections.abc import Mapping
from typing import Any

from tlets._support.settings import Option

QUESTION_KEYS = {
    "threshold": Option(
        str,
        "Ask about spells beyond this: 25mph, or a number in the file's unit. May be repeated.",
        {"type": ["number", "string"]},
        many=True,
        or_one=True,
    ),
    "duration": Option(
        float,
        "... that last this many hours (days, if daily). Alone, it asks for a return level. May be repeated.",
        {"exclusiveMinimum": 0},
        many=True,
        or_one=True,
    ),
    "lull": Option(
        float, "Let a spell survive this many hours on the other side of the threshold.", {"minimum": 0}
    ),
    "periods": Option(
        float,
        "A return period, in seasons. May be repeated. Default: 2 5 10 20 50.",
        {"exclusiveMinimum": 1, "maximum": 1000, "minItems": 1},
        many=True,
        or_one=True,
        flag="--period",
    ),
    "show_zone": Option(str, "The zone in which dates and hours are shown, such as America/Los_Angeles."),
}


def as_flags(options: Mapping[str, Any]) -> str:
    """The options as they would be typed on the command line."""
    words = []
    for name, value in options.items():
        flag = "--" + name.removesuffix("_files").replace("_", "-")
        if name == "day_first":
            words.append(flag if value else "--month-first")
        elif value is True:
            words.append(flag)
        elif value is not None and value is not False:
            for one in value if isinstance(value, list | tuple) else [value]:
                words += [flag, str(one)]
    return shlex.join(words)
