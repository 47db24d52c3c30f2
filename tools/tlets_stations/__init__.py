"""The station tool: how often extreme spells come, and how long they last."""
