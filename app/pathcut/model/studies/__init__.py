"""Design questions that a project keeps, so that its report can work them."""
