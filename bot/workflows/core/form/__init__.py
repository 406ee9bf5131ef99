"""Forms: flat pydantic models over a closed list of field kinds.

A form's drawing, its checks, its errors and the words for its values all derive from the one model.
"""

# ruff: noqa: F403
from bot.workflows.core.form.kinds import *
from bot.workflows.core.form.model import *
