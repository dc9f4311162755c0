"""A group of like units by its tolerance: what a given one is worth, or the smallest that will do."""

from pathcut.studies.tolerance.answer import work

__all__ = ["work"]
