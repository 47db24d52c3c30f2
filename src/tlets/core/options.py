"""How an option is declared, so that one line gives its default, its check, its config key and its flag."""

import difflib
import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from typing import Any, Self

from tlets.core.errors import InputError

JSON_TYPES: dict[type, str] = {int: "integer", float: "number", bool: "boolean", str: "string"}


@dataclass(frozen=True)
class Option:
    """One value that a user can set. `schema` holds its limits in the words of JSON Schema."""

    kind: type
    help: str
    schema: Mapping[str, Any] = field(default_factory=dict)
    many: bool = False  # a list of values of that kind
    or_one: bool = False  # ... for which a single value may stand
    flag: str = ""  # on the command line, if it is not the name
    section: str = ""  # of the config, if it is not the top level
    key: str = ""  # within that section, if it is not the name
    stage: str = ""  # the part of the method that it acts on; a step names the stages that it reads

    def json_schema(self) -> dict[str, Any]:
        own = dict(self.schema)
        if not self.many:
            return {"type": JSON_TYPES[self.kind]} | own
        whole_list = {word: own.pop(word) for word in ("minItems", "maxItems", "uniqueItems") if word in own}
        item = {"type": JSON_TYPES[self.kind]} | own
        if not self.or_one:
            return {"type": "array", "items": item} | whole_list
        kinds = [item["type"]] if isinstance(item["type"], str) else item["type"]
        return item | {"type": [*kinds, "array"], "items": item} | whole_list

    def checked(self, value: Any, name: str) -> Any:
        """`value` in Python's own types, or an error that says what it must be."""
        if not self.many:
            return self._one(value, name)
        if isinstance(value, str) or not isinstance(value, Iterable):
            raise InputError(f"{name} must be a list of values, not {value!r}")
        values = tuple(self._one(item, name) for item in value)
        fewest, most = self.schema.get("minItems", 0), self.schema.get("maxItems", math.inf)
        if not values and fewest:
            raise InputError(f"{name} is empty; give at least one")
        if not fewest <= len(values) <= most:
            raise InputError(f"{name} must hold {most} values, not {value!r}")
        return values

    def parse(self, text: str) -> Any:
        """The value of a cell in a list of stations. Several are separated by spaces."""
        if self.kind is str:
            return text.replace(",", ".") if self.many else text  # a threshold may have a decimal comma
        parts = text.lower().replace(",", ".").split()
        values = [self._one(json.loads(part) if self.kind is bool else self.kind(part), "") for part in parts]
        if self.many:
            return values
        (value,) = values
        return value

    def _one(self, value: Any, name: str) -> Any:
        limits = self.schema
        if "enum" in limits:
            valid, wanted = value in limits["enum"], "be " + " or ".join(limits["enum"])
        elif self.kind is bool:
            valid, wanted = value in (True, False), "be true or false"
        elif self.kind is str:
            valid, wanted = isinstance(value, str), "be text"
        else:
            numbers = Integral if self.kind is int else Real
            valid = isinstance(value, numbers) and not isinstance(value, bool) and self._allows(float(value))
            wanted = self._describe_range()
        if not valid:
            raise InputError(f"{name} must {wanted}, not {value!r}")
        return self.kind(value)

    def _allows(self, number: float) -> bool:
        limit = self.schema.get
        strictly = limit("exclusiveMinimum", -math.inf) < number < limit("exclusiveMaximum", math.inf)
        return strictly and limit("minimum", -math.inf) <= number <= limit("maximum", math.inf)

    def _describe_range(self) -> str:
        limits = self.schema
        if "exclusiveMaximum" in limits:
            return f"lie strictly between {limits['exclusiveMinimum']} and {limits['exclusiveMaximum']}"
        words = {"exclusiveMinimum": "above", "minimum": "of at least", "maximum": "of at most"}
        bounds = " and ".join(f"{text} {limits[word]:,}" for word, text in words.items() if word in limits)
        return f"be a {'whole' if self.kind is int else 'finite'} number {bounds}".strip()


def option(default: Any, kind: type, help: str, schema: Mapping[str, Any] | None = None, **more: Any) -> Any:
    """A field of a dataclass that users set."""
    return field(default=default, metadata={"option": Option(kind, help, schema or {}, **more)})


def options_of(declaration: Any) -> dict[str, Option]:
    return {one.name: one.metadata["option"] for one in fields(declaration)}


def suggestion(name: str, known: Iterable[str], plural: str) -> str:
    """What to say after a name that is not among the `known` ones."""
    names = list(known)
    close = difflib.get_close_matches(name, names, 1)
    return f"did you mean {close[0]}?" if close else f"the {plural} are {', '.join(names)}"


class Declared:
    """A dataclass of options. A misspelt keyword is bad input, not a fault of the program."""

    def __new__(cls, *_: Any, **given: Any) -> Self:
        known = options_of(cls)
        for name in given:
            if name not in known:
                raise InputError(f"unknown keyword {name!r}; {suggestion(name, known, 'keywords')}")
        return super().__new__(cls)
