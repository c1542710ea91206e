"""Answering a batch's usual rows many at a time, with the cells that one at a time gives."""
