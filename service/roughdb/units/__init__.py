"""Units: their definitions, reading typed quantities, and formatting numbers."""
