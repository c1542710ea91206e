"""Converting and adjusting coefficients."""
