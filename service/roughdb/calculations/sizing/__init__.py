"""Choosing and comparing pipe sizes."""
