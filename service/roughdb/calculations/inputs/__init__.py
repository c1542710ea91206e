"""Inputs that calculations share."""
