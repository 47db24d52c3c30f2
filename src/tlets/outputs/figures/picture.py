"""A matplotlib figure in the one style."""

from io import BytesIO
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from tlets.core.files import PathLike, whole_file
from tlets.outputs.figures.style import STYLE


class Picture(Figure):
    """A figure that saves itself whole, and displays in a notebook without pyplot."""

    def render(self, form: str = "png", dpi: int = 220) -> bytes:
        undated = {"CreationDate": None} if form == "pdf" else None  # the same input gives the same bytes
        with matplotlib.rc_context(STYLE):
            self.savefig(image := BytesIO(), format=form, dpi=dpi, metadata=undated)
        return image.getvalue()

    def files(self, stem: str) -> dict[str, bytes]:
        return {f"{stem}.{form}": self.render(form) for form in ("png", "pdf")}

    def save(self, path: PathLike) -> None:
        with whole_file(path) as scratch:
            scratch.write_bytes(self.render(Path(path).suffix[1:]))

    def _repr_png_(self) -> bytes:
        return self.render(dpi=110)
