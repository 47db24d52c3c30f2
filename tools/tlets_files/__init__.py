"""From a station's file, in any provider's format, to a dated series and its record."""
