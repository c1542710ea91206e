"""The files that people bring: tables and network models."""
