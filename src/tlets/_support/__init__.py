"""Helpers with no statistical content: argument checks, settings, ranks and printing."""
