"""The figures. matplotlib loads only when one is drawn, because every job imports their list."""
