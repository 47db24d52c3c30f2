"""Matplotlib's own font, less the tables for complex scripts. Embedding those took a third of a figure's time."""

from functools import cache
from pathlib import Path

from tlets.core.errors import InputError
from tlets.core.files import whole_file

FAMILY, ORIGINAL = "DejaVu Sans for tlets", "DejaVu Sans"
FILES = {400: "DejaVuSans.ttf", 700: "DejaVuSans-Bold.ttf"}


@cache
def family() -> str:
    """The name of the font to draw with. The copies are made once, in matplotlib's cache."""
    import matplotlib
    from matplotlib.font_manager import FontEntry, fontManager

    for weight, name in FILES.items():
        copy = Path(matplotlib.get_cachedir(), f"tlets-{matplotlib.__version__}-{name}")
        try:
            if not copy.is_file():
                _write_slim(Path(matplotlib.get_data_path(), "fonts", "ttf", name), copy)
        except (OSError, InputError):
            return ORIGINAL
        fontManager.ttflist.append(FontEntry(str(copy), name=FAMILY, weight=weight, size="scalable"))
    return FAMILY


def _write_slim(source: Path, copy: Path) -> None:
    from fontTools.ttLib import TTFont

    with TTFont(source, recalcTimestamp=False) as font, whole_file(copy) as scratch:
        for table in {"GDEF", "GPOS", "GSUB", "MATH"} & set(font.keys()):
            del font[table]
        font.save(scratch)
