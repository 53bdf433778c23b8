"""The networks that the dashboard holds, and starting another."""

from spanwise.notes import translatable
from spanwise_dashboard.navigation import DATA, Page

PAGE = Page("networks", translatable("Networks"), DATA, order=90, icon="hub", role="editor")
