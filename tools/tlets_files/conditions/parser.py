"""From the text of a condition to its parts. Nothing in it is ever run as code."""

import re
from collections.abc import Callable
from contextlib import suppress

from tlets._support.errors import InputError
from tlets_files.conditions.logic import ORDERS, Comparison, Condition, Joined, Range

EXAMPLE = "wind_direction between 315 and 45 and humidity < 15"
LONGEST, DEEPEST = 2000, 30
SPELLINGS = {
    "and": "& && ,",
    "or": "| ||",
    "not": "! ~",
    "!=": "<> ≠",
    "-": "– −",
    "=": "==",
    "<=": "≤",
    ">=": "≥",
    "(": "[",
    ")": "]",
}
MEANINGS = {sign: word for word in SPELLINGS for sign in SPELLINGS[word].split()}
REVERSED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "!=": "!="}
TOKEN = r"""\s*(?:
    (?P<quoted>"[^"]+"|'[^']+'|`[^`]+`)
  | (?P<number>(?:[0-9]+(?:MARK[0-9]+)?|\.[0-9]+)(?:e[+-]?[0-9]+)?)
    (?!\w|\.[^\W\d])(?:\s*[%°])?
  | (?P<sign>[<>=!]=|<>|&&|\|\||\.\.|[-+<>=()\[\]&|,:!~≤≥≠–−])
  | (?P<keyword>and|or|not|between|in|from|to)\b
  | (?P<word>\w+(?:[./-]\w+)*(?:\s*(?:\([^()<>=]*\)|\[[^\[\]<>=]*\]))?)
)"""


def parse(text: str) -> Condition:
    """A comma between digits is a decimal mark if the text parses so, or "and"."""
    if not isinstance(text, str) or len(text) > LONGEST:
        raise InputError(
            f"--where takes one text of at most {LONGEST} characters, such as "
            f"{EXAMPLE!r}"
        )
    with suppress(InputError):
        return _Parser(text, "[.,]").whole()
    return _Parser(text, r"\.").whole()


class _Parser:
    """Recursive descent: "or" binds loosest, then "and", then "not"."""

    def __init__(self, text: str, mark: str) -> None:
        self.text, self.place, self.depth = text.strip(), 0, 0
        self.token = re.compile(TOKEN.replace("MARK", mark), re.I | re.X)

    def whole(self) -> Condition:
        condition = self.either()
        if self.place < len(self.text):
            raise self.error("'and' or 'or'")
        return condition

    def either(self) -> Condition:
        return self.several("or", lambda: self.several("and", self.one))

    def several(self, word: str, part: Callable[[], Condition]) -> Condition:
        parts = [part()]
        while self.take(word):
            parts.append(part())
        return parts[0] if len(parts) == 1 else Joined(word, tuple(parts))

    def one(self) -> Condition:
        opening = self.take("not", "(")
        if not opening:
            if self.peek()[0] in ("number", "-", "+"):
                return self.number_first()
            return self.column_first()
        self.depth += 1
        if self.depth > DEEPEST:
            raise self.error("a column, and not yet more brackets,")
        if opening == "not":
            condition = _negated(self.one())
        else:
            condition = self.either()
            self.need("a closing bracket", ")")
        self.depth -= 1
        return condition

    def number_first(self) -> Condition:
        number = self.number()
        order = self.need("a comparison", *REVERSED)
        column = self.column()
        second = self.take(*(o for o in ORDERS if o[0] == order[0]))
        if not second:
            return _compared(column, REVERSED[order], number)
        if order[0] == "<":
            return Range(column, number, self.number(), (order, second))
        return Range(column, self.number(), number, (REVERSED[second], REVERSED[order]))

    def column_first(self) -> Condition:
        column = self.column()
        if order := self.take(*ORDERS):
            return Comparison(column, order, self.number())
        negated = self.take("not", "!=")
        word = "=" if negated == "!=" else self.take("between", "in", "from", "=", ":")
        bracket = self.take("(")
        if not word and self.peek()[0] not in ("number", "-"):
            raise self.error("a comparison or a range")
        start = end = self.number()
        if self.take("..", ":", "-", "to") or (word == "between" and self.take("and")):
            end = self.number()
        elif word != "=":
            raise self.error("the end of the range")
        if bracket:
            self.need("a closing bracket", ")")
        inside = Range(column, start, end)
        return _negated(inside) if negated else inside

    def column(self) -> str:
        if self.peek()[0] == "quoted":
            return self.need("a column", "quoted")[1:-1]
        words = [self.need("a column", "word")]
        while word := self.take("word"):
            words.append(word)
        return " ".join(words)

    def number(self) -> float:
        sign = self.take("-", "+")
        return float(sign + self.need("a number", "number").replace(",", "."))

    def peek(self) -> tuple[str, str, int]:
        """The next token's kind, text and end. A sign or keyword is its own kind."""
        match = self.token.match(self.text, self.place)
        if not match or not (kind := match.lastgroup):
            return "", "", self.place
        text = match[kind]
        if kind in ("sign", "keyword"):
            kind = text = MEANINGS.get(text, text.lower())
        return kind, text, match.end()

    def take(self, *kinds: str) -> str:
        kind, text, end = self.peek()
        if kind not in kinds:
            return ""
        self.place = end
        return text

    def need(self, what: str, *kinds: str) -> str:
        if not (text := self.take(*kinds)):
            raise self.error(what)
        return text

    def error(self, what: str) -> InputError:
        rest = self.text[self.place :].strip()
        place = repr(rest[:20]) if rest else "the end"
        return InputError(
            f"--where {self.text[:100]!r} cannot be read: {what} is expected at "
            f"{place}; write it like {EXAMPLE!r}, with plain numbers in the file's own "
            "units"
        )


def _negated(condition: Condition) -> Condition:
    return Joined("not", (condition,))


def _compared(column: str, order: str, number: float) -> Condition:
    if order in ORDERS:
        return Comparison(column, order, number)
    equal = Range(column, number, number)
    return equal if order == "=" else _negated(equal)
