"""Fault trees in the Open-PSA Model Exchange Format: `reader` and `writer` are the ways in."""
