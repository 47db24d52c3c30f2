"""What a user asks about the actual values: spells, synthetic seasons and forecasts."""
