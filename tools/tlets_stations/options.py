"""Options as they are typed."""

import shlex
from collections.abc import Mapping
from typing import Any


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
