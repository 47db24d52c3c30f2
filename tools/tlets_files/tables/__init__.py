"""Working out the header, columns, dates and numbers of a table."""
