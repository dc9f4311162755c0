"""Worked solutions: steps made of text, formulas and schemes."""
