"""Helpers with no statistical content: argument checks, settings and printing."""
