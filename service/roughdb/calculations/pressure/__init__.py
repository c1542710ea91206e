"""Full pipes under pressure."""
