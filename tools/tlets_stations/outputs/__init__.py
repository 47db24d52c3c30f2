"""Figures, tables and pages: results in, pictures and text out. No statistics are computed here."""
