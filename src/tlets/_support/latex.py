"""Tables as LaTeX that compiles with plain pdflatex, whatever the station is called."""

import re
import unicodedata
from collections.abc import Sequence

Grid = Sequence[Sequence[str]]

LONG = 35  # rows, beyond which a table breaks across pages
WORDY = 36  # characters: the most width that a long table's column gets for its text
MATHS = {
    "α": "alpha",
    "γ": "gamma",
    "θ": "theta",
    "ξ": "xi",
    "π": "pi",
    "σ": "sigma",
    "τ": "tau",
    "φ": "phi",
    "χ": "chi",
    "ψ": "psi",
    "≤": "le",
    "≥": "ge",
    "≠": "ne",
    "∞": "infty",
    "±": "pm",
    "✗": "times",
}
SPECIAL = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    '"': "''",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "ℝ": r"$\mathbb{R}$",
    "⁺": "$^+$",
    "†": r"\dag{}",
    "–": "--",
    "−": "$-$",
}
SPELLING = str.maketrans(
    SPECIAL
    | {character: "\\" + character for character in "&%$#_{}"}
    | {letter: rf"$\{name}$" for letter, name in MATHS.items()}
)
# The accents that the default fonts have.
ACCENTS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
GREEK_WORD = r"[\u0370-\u03ff]{3,}"  # so long that it is a name, and not a formula


def escaped(text: str) -> str:
    """Escape `text`, and transliterate the scripts that the default fonts lack."""
    from anyascii import anyascii

    text = unicodedata.normalize("NFC", " ".join(text.split()))
    text = re.sub(GREEK_WORD, lambda word: anyascii(word[0]), text)
    text = "".join(letter if _is_set(letter) else anyascii(letter) for letter in text)
    return re.sub(r"(?<![\w-])-(?=\d)", "$-$", text.translate(SPELLING))


def _is_set(letter: str) -> bool:
    if letter.isascii() or ord(letter) in SPELLING or letter in "ßøØæÆœŒłŁ°µ×²³":
        return True
    base, *marks = list(unicodedata.normalize("NFD", letter))
    return (
        letter < "\u0180" and base.isascii() and all(mark in ACCENTS for mark in marks)
    )


def _lines(grid: Grid) -> list[str]:
    return [" & ".join(map(escaped, row)) + r" \\" for row in grid]


def tabular(header: Sequence[str], rows: Grid) -> str:
    columns = "l" * len(header)
    lines = [
        rf"\begin{{tabular}}{{{columns}}}",
        r"\toprule",
        *_lines([header]),
        r"\midrule",
        *_lines(rows),
        r"\bottomrule",
        r"\end{tabular}",
    ]
    return "\n".join(lines) + "\n"


def table(header: Sequence[str], rows: Grid, caption: str, name: str) -> str:
    heading = rf"\caption{{{escaped(caption)}}}"
    if name:
        heading += rf"\label{{{name}}}"
    if len(rows) > LONG:
        return _long_table(header, rows, heading)
    lines = [
        r"% Needs \usepackage{adjustbox,amssymb,booktabs}",
        r"\begin{table}",
        r"\centering",
        heading,
        r"\begin{adjustbox}{max width=\linewidth,max totalheight=0.8\textheight}",
        tabular(header, rows) + r"\end{adjustbox}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def _long_table(header: Sequence[str], rows: Grid, heading: str) -> str:
    """A table that breaks across pages. It cannot be scaled, so its widths are set."""
    sizes = [_column_size(column) for column in zip(header, *rows, strict=True)]
    columns = ""
    for size in sizes:
        width = rf"\dimexpr{size / sum(sizes):.3f}\linewidth-2\tabcolsep"
        columns += rf">{{\raggedright\arraybackslash}}p{{{width}}}"
    top = [r"\toprule", *_lines([header]), r"\midrule"]
    lines = [
        r"% Needs \usepackage{amssymb,array,booktabs,longtable}",
        r"{\scriptsize\setlength{\tabcolsep}{3pt}\setlength{\LTcapwidth}{\linewidth}",
        rf"\begin{{longtable}}{{@{{}}{columns}@{{}}}}",
        heading + r" \\",
        *top,
        r"\endfirsthead",
        *top,
        r"\endhead",
        r"\bottomrule",
        r"\endfoot",
        *_lines(rows),
        r"\end{longtable}}",
    ]
    return "\n".join(lines) + "\n"


def _column_size(column: Sequence[str]) -> float:
    """Characters enough for the longest word, and for half of the longest cell."""
    longest_word = max(map(len, " ".join(column).split()), default=0)
    longest_cell = max(map(len, column[1:]))
    return 2 + max(longest_word, min(longest_cell / 2, WORDY))
