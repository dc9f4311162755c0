"""A teacher's set: from a table of variants and their schemes to an answer key, task sheets and solutions."""
