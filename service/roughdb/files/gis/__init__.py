"""GIS layers as tables. An answer in the same format is the file itself, with fields added."""
