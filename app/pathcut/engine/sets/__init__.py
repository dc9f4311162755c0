"""Counting, filtering and ranking minimal sets on their diagram, without listing them."""
