"""Tables as LaTeX that compiles with plain pdflatex, whatever the station is called."""

import re
import unicodedata
from collections.abc import Sequence

Grid = Sequence[Sequence[str]]

LONG = 35  # rows, beyond which a table breaks across pages
WORDY = (
    36  # characters: the cap on the width that a long table's column gets for its text
)
GREEK = {
    "α": "alpha",
    "γ": "gamma",
    "θ": "theta",
    "ξ": "xi",
    "π": "pi",
    "σ": "sigma",
    "τ": "tau",
    "φ": "phi",
}
MATHS = GREEK | {
    "χ": "chi",
    "ψ": "psi",
    "≤": "le",
    "≥": "ge",
    "≠": "ne",
    "∞": "infty",
    "±": "pm",
    "✗": "times",
}
SPELLING = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        '"': "''",
    }
    | {
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
    }
    | {letter: rf"$\{name}$" for letter, name in MATHS.items()}
    | {"ℝ": r"$\mathbb{R}$", "⁺": "$^+$", "†": r"\dag{}", "–": "--", "−": "$-$"}
)
ACCENTS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"  # those of the default fonts


def escaped(text: str) -> str:
    """Escape `text` for LaTeX. Non-Latin scripts are transliterated, because the default fonts lack them."""
    from anyascii import anyascii

    text = unicodedata.normalize("NFC", " ".join(text.split()))
    text = re.sub(
        r"[\u0370-\u03ff]{3,}", lambda word: anyascii(word[0]), text
    )  # a Greek name, not a formula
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
    body = [r"\toprule", *_lines([header]), r"\midrule", *_lines(rows), r"\bottomrule"]
    return (
        "\n".join(
            [rf"\begin{{tabular}}{{{'l' * len(header)}}}", *body, r"\end{tabular}"]
        )
        + "\n"
    )


def table(header: Sequence[str], rows: Grid, caption: str, name: str) -> str:
    heading = rf"\caption{{{escaped(caption)}}}" + (
        rf"\label{{{name}}}" if name else ""
    )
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
    """A table that breaks across pages. It cannot be scaled, so each column's width follows from its text."""
    sizes = []
    for column in zip(header, *rows, strict=True):
        word, cell = (
            max(map(len, " ".join(column).split()), default=0),
            max(map(len, column[1:])),
        )
        sizes.append(2 + max(word, min(cell, WORDY) if cell > 2 * WORDY else cell / 2))
    columns = "".join(
        rf">{{\raggedright\arraybackslash}}p{{\dimexpr{size / sum(sizes):.3f}\linewidth-2\tabcolsep}}"
        for size in sizes
    )
    top = [r"\toprule", *_lines([header]), r"\midrule"]
    lines = [
        r"% Needs \usepackage{amssymb,array,booktabs,longtable}",
        r"{\scriptsize\setlength{\tabcolsep}{3pt}\setlength{\LTcapwidth}{\linewidth}",
        rf"\begin{{longtable}}{{@{{}}{columns}@{{}}}}",
        *(
            heading + r" \\",
            *top,
            r"\endfirsthead",
            *top,
            r"\endhead",
            r"\bottomrule",
            r"\endfoot",
        ),
        *_lines(rows),
        r"\end{longtable}}",
    ]
    return "\n".join(lines) + "\n"
