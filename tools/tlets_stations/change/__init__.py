"""Has the risk changed? The companion study, and the comparison of two periods of any record."""
