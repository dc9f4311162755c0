"""Optimal redundancy: how many units, and of which types, each block should have."""
