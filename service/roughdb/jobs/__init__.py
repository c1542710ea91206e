"""Long work on files, in processes that can be stopped."""
