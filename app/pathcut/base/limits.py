"""How much input is read. Each limit is far above real use, and is checked before the work that it bounds."""

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _

MAX_FILE_MEGABYTES = 50
# Of JSON brackets and of XML elements.
MAX_DEPTH = 200
# Of JSON values or XML elements in one file: each takes many times the memory of its text.
MAX_VALUES = 2_000_000
# Of components, of parameters and of diagrams in a project, and of nodes, links or gates in a diagram.
MAX_ENTRIES = 200_000
# Of a name, a label or a note.
MAX_TEXT_LENGTH = 100_000
MAX_COORDINATE = 10_000_000

# Of an Open-PSA model, whose files together are held to the limits of one file.
MAX_INCLUDES, MAX_INCLUDE_DEPTH = 2000, 50
MAX_TOP_EVENTS = 2000
MAX_OPERANDS = 10_000
# Of the path and the attributes that a container hands to everything in it.
MAX_CONTAINER_TEXT = 5000

MAX_NUMBER_LENGTH = 1000
# An expression is worked in floating point, one step for each of its parts, so this bounds its cost too.
MAX_EXPRESSION_PARTS, MAX_EXPRESSION_LENGTH = 300, 10_000
# Of brackets in a typed structure.
MAX_BRACKETS = 100

# Of a table's file, and of all that a workbook unpacks to.
MAX_TABLE_MEGABYTES = 20
MAX_ROWS, MAX_COLUMNS, MAX_CELLS = 5000, 500, 200_000


def require_shallow(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise TooLargeError(_("Elements are nested more than {limit} deep.", limit=MAX_DEPTH))


def require_few_values(count: int) -> None:
    if count > MAX_VALUES:
        raise TooLargeError(_("The file holds more than {limit} values.", limit=MAX_VALUES))
