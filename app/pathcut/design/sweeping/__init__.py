"""Sweeps: a measure at each value of a parameter, the value that meets a target, and a ranking."""
