"""How far the estimates would move with other data, or under other settings."""
