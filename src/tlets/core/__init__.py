"""What every layer shares: errors, settings, tables, and the writing of whole files."""
