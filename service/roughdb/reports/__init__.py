"""The readable view of an answer, shared by the command line and the pages."""
