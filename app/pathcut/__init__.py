"""Exact reliability of block diagrams and fault trees.

The names in `__all__` are the whole public API. Every submodule is private and may change.
"""

from pathcut._api import analyze, build, load, save
from pathcut.base.errors import PathcutError
from pathcut.model.project import Project

__version__ = "0.1.0"
__all__ = ["PathcutError", "Project", "__version__", "analyze", "build", "load", "save"]
