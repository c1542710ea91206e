"""What turns a declared Operation into a handler and its OpenAPI entry."""
