"""Hours that count as below every threshold: they fail a condition, or have no gust."""
