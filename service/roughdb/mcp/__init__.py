"""The catalogue and the calculations as tools for an assistant, over the Model Context Protocol."""
