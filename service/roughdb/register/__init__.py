"""Asset registers as cities export them. `reader` makes the mapping; `run` gives the results."""
