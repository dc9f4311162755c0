"""The format's tags, and what they are called in a project."""

from pathcut.model.functions import FUNCTIONS
from pathcut.model.project import GateType

_RENAMED = {
    **{"add": "+", "sub": "-", "mul": "*", "div": "/", "pow": "**", "neg": "negative", "ite": "if"},
    **{"eq": "==", "df": "!=", "lt": "<", "gt": ">", "leq": "<=", "geq": ">=", "and": "and", "or": "or", "not": "not"},
    **{"GLM": "glm", "Weibull": "weibull", "periodic-test": "periodic_test"},
}
# The operator or the function for each tag of an expression.
SIGNS = _RENAMED | {name: name for name in FUNCTIONS if name not in _RENAMED.values()}

CONNECTIVES: dict[str, GateType] = {name: name for name in ("and", "or", "not", "xor", "nand", "nor")}
