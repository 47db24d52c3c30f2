"""Hours that count as below every threshold: those that fail a condition, and those with no gust."""
