"""Finding materials by the names that people type."""
