"""The paper's figures. They compute no statistics, and load matplotlib only when one is drawn."""
