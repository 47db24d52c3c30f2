"""What the rules and their scripts need that no user imports."""
