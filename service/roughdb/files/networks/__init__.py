"""SWMM and EPANET input files: read for their roughness, and rewritten number by number."""
