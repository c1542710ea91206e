"""Whether models take their fields' descriptions from the docstrings under them.

pydantic parses each class's source to find those, which is an eighth of a short command's time. A
command that shows no description turns it off, before any model is imported.
"""

ARE_READ = True
