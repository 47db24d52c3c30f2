"""From a station's file, in any provider's format, to a dated series and the record that tlets analyses."""
