"""The revision log: writing it, replaying it and reading its history."""
