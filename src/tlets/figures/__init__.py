"""The figures. They compute no statistics, and load matplotlib only to draw."""
