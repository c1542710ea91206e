"""Record types, their checks, and the immutable snapshot of one revision. No SQL, no HTTP."""
