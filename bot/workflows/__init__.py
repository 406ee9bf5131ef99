"""The rules, in plain Python: no Slack, no SQL and no clock. One folder is one procedure."""

from collections import UserDict
from pkgutil import resolve_name
from typing import Any

from bot.workflows import plug_ins
from bot.workflows.core.procedure import Procedure
from bot.workflows.request import PROFILES, REQUEST, STARTER, from_profile

__all__ = ["PROCEDURES", "PROFILES", "STARTER", "from_profile", "installed", "procedure_named"]


class _Procedures(UserDict[str, Any]):
    """By name. One that is given by its path is imported when first used, since most never are."""

    def __getitem__(self, name: str) -> Procedure:
        entry = self.data[name]
        procedure: Procedure = resolve_name(entry) if isinstance(entry, str) else entry
        return procedure


PROCEDURES = _Procedures(
    mission="bot.workflows.mission:MISSION",
    closest="bot.workflows.closest:CLOSEST",
    redcom="bot.workflows.redcom:REDCOM",
    firemap="bot.workflows.firemap:FIREMAP",
    ems="bot.workflows.ems:EMS",
    request=REQUEST,
)


def installed() -> list[str]:
    """The names of the bot's own procedures, and then of its plug-ins."""
    return list(dict.fromkeys((*PROCEDURES, *plug_ins.names())))


def procedure_named(name: str) -> Procedure:
    return PROCEDURES[name] if name in PROCEDURES else plug_ins.load(name)
