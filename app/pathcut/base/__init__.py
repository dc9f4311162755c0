"""Errors, translations, numbers and files: what every layer needs."""
