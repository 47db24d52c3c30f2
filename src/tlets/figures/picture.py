"""A matplotlib figure that saves itself in the one style."""

from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from tlets._support.files import PathLike, whole_file
from tlets.figures.style import STYLE


class Picture(Figure):
    """A figure that saves itself whole, and displays in a notebook without pyplot."""

    def render(self, form: str = "png", dpi: int = 220) -> bytes:
        """The figure as a file's bytes. A PDF has its title only in its metadata, as a manuscript adds a caption."""
        return self._rendered([form], dpi)[0]

    def _rendered(self, forms: list[str], dpi: int = 220) -> list[bytes]:
        """Render the figure in each of `forms`. The layout is half of the work, so it is computed only once."""
        engine, own_dpi = self.get_layout_engine(), self.dpi
        with matplotlib.rc_context(STYLE):
            try:
                self.dpi = dpi  # matplotlib caches the sizes of texts by dpi
                if not isinstance(self.canvas, FigureCanvasAgg):
                    FigureCanvasAgg(self)
                if engine:
                    engine.execute(self)
                self.set_layout_engine(None)
                return [
                    self._as_pdf()
                    if form == "pdf"
                    else self._bytes(format=form, dpi=dpi)
                    for form in forms
                ]
            finally:
                self.set_layout_engine(engine)
                self.dpi = own_dpi

    def _as_pdf(self) -> bytes:
        titles = [text for text in self.texts if text.get_text() == self.get_suptitle()]
        width, height = self.get_size_inches()
        top = min(
            (text.get_window_extent().y0 / self.dpi for text in titles), default=height
        )
        # With no date, the same input gives the same bytes.
        metadata = {
            "CreationDate": None,
            "Title": " ".join(self.get_suptitle().split()),
        }
        try:
            for text in titles:
                text.set_visible(False)
            return self._bytes(
                format="pdf",
                metadata=metadata,
                bbox_inches=Bbox([[0, 0], [width, top]]),
            )
        finally:
            for text in titles:
                text.set_visible(True)

    def _bytes(self, **options: Any) -> bytes:
        self.savefig(image := BytesIO(), **options)
        return image.getvalue()

    def files(self, stem: str) -> dict[str, bytes]:
        return dict(
            zip(
                (f"{stem}.png", f"{stem}.pdf"),
                self._rendered(["png", "pdf"]),
                strict=True,
            )
        )

    def save(self, path: PathLike) -> None:
        with whole_file(path) as scratch:
            scratch.write_bytes(self.render(Path(path).suffix[1:]))

    def _repr_png_(self) -> bytes:
        return self.render(dpi=110)
