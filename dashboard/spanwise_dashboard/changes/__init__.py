"""Which bridges have moved since a year or an import, and why."""

from spanwise.notes import translatable
from spanwise_dashboard.navigation import PLAN, Page

PAGE = Page("changes", translatable("What changed"), PLAN, order=25, icon="swap_vert")
