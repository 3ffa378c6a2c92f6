"""The stated limits. They lie well above real use; past one, a file is refused at once, not after a long wait."""

from __future__ import annotations

from dataclasses import dataclass
from os import PathLike

from sondage.errors import InputError

MEGABYTE = 1_000_000
#: Beyond these sizes a number is a slip in any unit, and its powers would overflow or vanish.
SMALLEST_NUMBER, LARGEST_NUMBER = 1e-30, 1e30


@dataclass(frozen=True)
class Limit:
    """The most there may be of something, and what to do about more."""

    most: int
    of: str
    mend: str

    def check(self, amount: float, file: str | PathLike[str] | None = None) -> None:
        """Refuse an amount above the limit."""
        if amount > self.most:
            raise InputError(f"{amount:,.0f} {self.of} is more than the limit of {self.most:,}", self.mend, file)


TEXT_BYTES = Limit(100 * MEGABYTE, "bytes of text or table", "Keep only the rows and columns that the survey needs.")
MAP_BYTES = Limit(1000 * MEGABYTE, "bytes of map", "Export the survey area alone from your GIS.")
RASTER_BYTES = Limit(20_000 * MEGABYTE, "bytes of raster", "Export the survey area alone from your GIS.")
RASTER_BLOCK_BYTES = Limit(
    400 * MEGABYTE, "bytes in one piece of a raster", "Save it from your GIS as a tiled GeoTIFF."
)
COVARIATES = Limit(40, "covariates", "Name those that are most likely to help.")
CLASSES = Limit(50, "classes in one covariate", "Merge classes that are alike; or, for numbers, remove `classes`.")
UNPACKED_BYTES = Limit(500 * MEGABYTE, "bytes after unpacking", "Save only what the survey needs in a new file.")
ARCHIVE_MEMBERS = Limit(5_000, "files in one archive", "Pack only the files of one map.")
FEATURES = Limit(500_000, "features in one layer", "Export the survey area alone from your GIS.")
VERTICES = Limit(5_000_000, "vertices", "Simplify the map in your GIS, or select fewer features.")
ROWS = Limit(1_000_000, "rows", "Keep only the rows that the survey needs.")
COLUMNS = Limit(2_000, "columns", "Keep only the columns that the survey needs.")
CELLS = Limit(20_000_000, "cells", "Keep only the rows and columns that the survey needs.")
POINTS = Limit(100_000, "sampling points", "Ask for less precision, or plan the area in parts.")
SIMULATED_SURVEYS = Limit(1_000_000, "simulated surveys", "Ask for fewer repeats.")
