"""The readable view of an answer, shared by the command line, the pages and MCP."""
