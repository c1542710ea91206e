"""The seed format, which import and export use too."""
