"""Design questions worked out: one module for each tool, each with `work(project, study)`."""
