"""What a step may ask of the database."""

from dataclasses import dataclass, field

from bot.storage import claims, incidents, notices, records, table_rows
from bot.storage.database import Transaction
from bot.workflows.core.position import Party
from bot.workflows.core.procedure import Procedure
from bot.workflows.core.record import Record, reference
from bot.workflows.core.roster import BOT, Actor
from bot.workflows.core.step import Claim, Peer
from bot.workflows.core.table import R, Table


@dataclass(frozen=True)
class Lookup:
    tx: Transaction
    actor: Actor
    procedure: Procedure
    record_id: int = 0
    _similar: dict[tuple[Party, str, bool], list[str]] = field(default_factory=dict)

    def told(self) -> list[Party]:
        return list(dict.fromkeys(told.party for told in notices.of(self.tx, self.record_id)))

    def similar(self, requester: Party, incident: str, exercise: bool) -> list[str]:
        """A filing asks twice, for its sheet and for its record."""
        if (asked := (requester, incident, exercise)) not in self._similar:
            incident_id = incidents.find(self.tx, self.procedure.name, incident)
            found = records.similar(self.tx, self.actor, requester, incident_id, exercise)
            self._similar[asked] = [reference(each) for each in found]
        return self._similar[asked]

    def claims(self, prefix: str, *, exercise: bool, incident: str = "") -> list[Claim]:
        return claims.of_others(self.tx, self.procedure, self.record_id, prefix, incident, exercise)

    def rows(self, table: Table[R]) -> tuple[R, ...]:
        return table_rows.rows(self.tx, table)

    def still_open(self) -> list[Peer]:
        return self._peers(records.still_open(self.tx, BOT, self.procedure))

    def of_incident(self, incident: str) -> list[Peer]:
        found = incidents.find(self.tx, self.procedure.name, incident)
        return self._peers(records.of_incident(self.tx, found))

    def _peers(self, found: list[Record]) -> list[Peer]:
        others = (record for record in found if record.id != self.record_id)
        return [Peer(each.id, each.reference, each.number, each.state) for each in others]
