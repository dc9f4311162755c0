"""Exact P and Q with no decision diagram: the circuit as a network of small tables, multiplied out in a good order.

The work grows with the circuit's treewidth alone, so this succeeds on some circuits that no variable order tames.
Every entry is a sum of products of probabilities, so a small Q keeps its digits.
"""
