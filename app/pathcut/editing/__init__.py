"""Every edit as a pure function from one project to the next."""
