"""Exact analysis on decision diagrams."""
