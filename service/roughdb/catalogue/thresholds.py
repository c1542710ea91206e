"""The bounds of everyday design. A number beyond one is a likely mistake, such as a wrong unit."""

SMALLEST_PIPE = 0.01  # m
LARGEST_PIPE = 4.0  # m; 144 in passes, 15 ft typed for 15 in does not
LARGEST_CONDUIT = 6.5  # m, the rise of any other closed shape
DEEPEST_CHANNEL = 30.0  # m
STEEPEST_SLOPE = 0.1
LOWEST_N = 0.007
HIGHEST_CLOSED_N = 0.05
HIGHEST_OPEN_N = 0.25
LOWEST_C, HIGHEST_C = 20.0, 165.0
HIGHEST_RELATIVE_ROUGHNESS = 0.05  # where the Moody chart ends
OLDEST_AGE = 300  # years
EARLIEST_YEAR, LATEST_YEAR = 1700, 2200
