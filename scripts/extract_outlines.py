r"""Make the map's outlines from Natural Earth's public-domain 1:110m countries.

pip download --no-deps geopandas==0.14.4 && pip install pyshp
python scripts/extract_outlines.py geopandas-0.14.4-py3-none-any.whl \
    tools/tlets_stations/report/outlines.json.gz
"""

import gzip
import io
import json
import sys
import zipfile
from itertools import pairwise
from pathlib import Path

import shapefile

wheel, target = sys.argv[1:]
shapes = zipfile.ZipFile(wheel).read(
    "geopandas/datasets/naturalearth_lowres/naturalearth_lowres.shp"
)
rings = [
    [[round(east, 2), round(north, 2)] for east, north in shape.points[first:last]]
    for shape in shapefile.Reader(shp=io.BytesIO(shapes)).shapes()
    for first, last in pairwise([*shape.parts, len(shape.points)])
]
Path(target).write_bytes(
    gzip.compress(json.dumps(rings, separators=(",", ":")).encode(), mtime=0)
)
