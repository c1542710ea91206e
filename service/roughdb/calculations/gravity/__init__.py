"""Uniform flow under gravity."""
