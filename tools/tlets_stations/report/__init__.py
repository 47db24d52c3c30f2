"""Sentences, tables, figures and pages. Nothing is estimated here."""
