"""The paperwork of the DOC, filled with what the log knows. The rest is left for a pen."""

from bot.workflows.ems.papers import binder, orders

PAPERS = (*(blank.paper for blank in binder.BLANKS), binder.ARCHIVE, orders.ICS_213RR)
