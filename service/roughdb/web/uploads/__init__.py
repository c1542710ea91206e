"""The work of the pages that take files. It runs in a job process, so what it gives must pickle."""
