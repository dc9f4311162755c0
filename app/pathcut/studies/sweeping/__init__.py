"""A sweep in words, tables and graphs."""
