"""A user's file: the tables that it may hold, the choices in reading it, and what was found."""

from spanwise.inventory.checks.checking import CheckedTable
from spanwise.inventory.checks.draft import ColumnUse
from spanwise.inventory.checks.problems import AmbiguousError, Problem
from spanwise.inventory.checks.schema import COMPONENTS, TABLES, UNNAMED_RATING
from spanwise.inventory.columns.targets import TARGETS
from spanwise.inventory.opening import SourceFile
from spanwise.inventory.options import ImportOptions
from spanwise.inventory.parsing.dates import ORDERS
from spanwise.inventory.photographs import LARGEST_MB as LARGEST_PHOTOGRAPH_MB
from spanwise.inventory.reading import Reading
from spanwise.inventory.templates import column_guide, template

__all__ = [
    "COMPONENTS",
    "LARGEST_PHOTOGRAPH_MB",
    "ORDERS",
    "TABLES",
    "TARGETS",
    "UNNAMED_RATING",
    "AmbiguousError",
    "CheckedTable",
    "ColumnUse",
    "ImportOptions",
    "Problem",
    "Reading",
    "SourceFile",
    "column_guide",
    "template",
]
