"""A matplotlib figure that saves itself in the one style."""

from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from tlets._support.files import PathLike, whole_file
from tlets.figures.rc import STYLE


class Picture(Figure):
    """A figure that saves itself whole, and displays in a notebook without pyplot."""

    def render(self, form: str = "png", dpi: int = 220) -> bytes:
        """The figure as a file's bytes.

        A PDF has its title only in its metadata, since a manuscript adds a caption.
        """
        return self._rendered([form], dpi)[0]

    def _rendered(self, forms: list[str], dpi: int = 220) -> list[bytes]:
        """The figure in each of `forms`. The layout is slow, so it is done once."""
        engine = self.get_layout_engine()
        own_dpi = self.dpi
        with matplotlib.rc_context(STYLE):
            try:
                self.dpi = dpi  # matplotlib caches the sizes of texts by dpi
                if not isinstance(self.canvas, FigureCanvasAgg):
                    FigureCanvasAgg(self)
                if engine:
                    engine.execute(self)
                self.set_layout_engine(None)
                return [self._as(form, dpi) for form in forms]
            finally:
                self.set_layout_engine(engine)
                self.dpi = own_dpi

    def _as(self, form: str, dpi: int) -> bytes:
        if form == "pdf":
            return self._as_pdf()
        return self._bytes(format=form, dpi=dpi)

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
        image = BytesIO()
        self.savefig(image, **options)
        return image.getvalue()

    def files(self, stem: str) -> dict[str, bytes]:
        png, pdf = self._rendered(["png", "pdf"])
        return {f"{stem}.png": png, f"{stem}.pdf": pdf}

    def save(self, path: PathLike) -> None:
        with whole_file(path) as scratch:
            scratch.write_bytes(self.render(Path(path).suffix[1:]))

    def _repr_png_(self) -> bytes:
        return self.render(dpi=110)
