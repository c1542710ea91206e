"""The pydantic bases of requests and answers."""
