"""What all pages share: templates that escape every value, and pictures that live inside the page."""

import base64
from dataclasses import dataclass
from typing import Any

from tlets import __version__
from tlets._support.table import Table


@dataclass(frozen=True)
class Shown:
    """A table, or a figure as PNG, in a `section` of a page."""

    name: str
    section: str
    caption: str
    content: Table | bytes


def render(template: str, **values: Any) -> str:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("tlets_stations.outputs.pages"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(template).render(
        version=__version__, embedded=embedded, **values
    )


def embedded(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()
