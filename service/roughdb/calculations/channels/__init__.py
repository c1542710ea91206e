"""Roughness of channels and streams."""
