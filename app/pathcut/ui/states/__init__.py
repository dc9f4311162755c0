"""The editor of state models: their tables, their graph and their templates."""
