"""networkx, loaded on first use: importing it takes as long as opening the window."""

import sys
from importlib.util import LazyLoader, find_spec, module_from_spec
from typing import TYPE_CHECKING

if TYPE_CHECKING or "networkx" in sys.modules or (spec := find_spec("networkx")) is None or spec.loader is None:
    import networkx as nx
else:
    spec.loader = LazyLoader(spec.loader)
    nx = sys.modules["networkx"] = module_from_spec(spec)
    spec.loader.exec_module(nx)

__all__ = ["nx"]
