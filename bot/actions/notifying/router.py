"""Who gets a notification: at first, up the ladder, and after the roster has changed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Set
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime

from bot.actions.notifying import alerts, digests
from bot.actions.notifying.ladder import Ladder
from bot.storage import links, log, notifications, outbox, redraws
from bot.storage.database import Transaction
from bot.workflows.core.authority import Authority
from bot.workflows.core.notification import Answer, Notification, Role
from bot.workflows.core.people import BOT, Actor, Address
from bot.workflows.core.position import Party
from bot.workflows.core.record import Record
from bot.workflows.core.roster import Holder
from bot.workflows.core.state import Duty, Urgency
from bot.workflows.core.step import UNLESS_CALLED_OFF, WHILE_ENDED, Notice

_NOT_AS_HOLDER = tuple(role for role in Role if role not in (Role.TELL, Role.REMIND))


class Router:
    """Gathers copies, so that each person gets one message however many notices concern them."""

    def __init__(self, tx: Transaction) -> None:
        self.tx = tx
        self.roster = tx.roster
        self.copies: dict[Address, dict[Notification, Role]] = defaultdict(dict)
        # The records that were lifesaving until this change, which may be what ended them.
        self.vital: set[int] = set()
        self.minor: set[Notification] = set()
        self._answered: dict[int, set[Address]] = {}

    def tell(
        self, record: Record, notice: Notice, sender: Actor, desk: Party | None = None
    ) -> Notification:
        """Stores the notice and sends it. `desk` is the party for which the sender worked."""
        told = self._drafted(record, notice, sender)
        ladder = self._ladder(record, told)
        told, first = self._route(ladder, told, Role.TELL)
        if told.open and not told.is_true_of(record):  # It is only news, and needs no call.
            told = replace(told, open=False, chased=False, due_at=None, caller=None)
            first = {to: role for to, role in first.items() if role is not Role.CALL}
        seat = ladder.acting(told.party)
        own = not told.person and seat in self.roster.on_duty_for(sender.person)
        # Nobody is told of their own step, unless it asks them for one in another position.
        if not told.person and not (own and told.asks and desk != told.party):
            first = {
                to: role for to, role in first.items() if to != sender.inbox or role is Role.CALL
            }
            if own:
                told, first = (
                    self._own(told, sender),
                    {k: v for k, v in first.items() if v is not Role.CALL},
                )
        told = self._copy(notifications.add(self.tx, told), first)
        if notice.minor:
            self.minor.add(told)
        if not told.person:
            others = (h for h in self.roster.on_duty(seat) if not sender.is_person(h.person))
            self.page(record, told, (holder for holder in others if not holder.inbox))
            if self.roster.is_vacant(seat):
                alerts.vacant(self.tx, told.party)
        self._send_links(record, told, seat, sender)
        return told

    def _send_links(self, record: Record, told: Notification, seat: Party, sender: Actor) -> None:
        """Sends links to holders with no inbox, and to addresses that have answered by link."""
        if not self.tx.setup.linked:
            return
        if record.id not in self._answered:
            self._answered[record.id] = links.answered_from(self.tx, record.id)
        on_duty = [] if told.person else self.roster.on_duty(seat)
        for holder in self.roster.of(told.party if told.person else seat):
            if sender.is_person(holder.person) or told.person not in (None, holder.person):
                continue
            if not holder.inbox and (told.person or holder in on_duty):
                self.page(record, told, [holder])
            for address in self._answered[record.id].intersection(holder.pagers):
                self._page_at(address, told)

    def bring_up(self, record: Record, duty: Duty, person: int | None) -> None:
        """Asks for a duty that has been left undone. Only lifesaving work climbs from there."""
        headline = Authority(record, self.roster, self.tx.now).describe(duty)
        notice = Notice(
            duty.party, headline, True, duty.steps[0], urgency=duty.urgency, entry=duty.entry
        )
        told = self._drafted(record, notice, BOT)
        ladder = self._ladder(record, told)
        if not ladder.inboxes(duty.party):
            told = replace(told, caller=ladder.caller(duty.party, person))
        told = notifications.add(self.tx, replace(told, acknowledged_by=person))
        self._send_links(record, told, ladder.acting(told.party), BOT)
        self.remind(record, told)

    def remind(self, record: Record, told: Notification) -> None:
        """Brings an ask up again with whoever had it in hand, or else with the position."""
        ladder, holder = self._ladder(record, told), self.roster.actor(told.acknowledged_by)
        inboxes = ladder.caller_inboxes(told.caller) if told.caller else ladder.inboxes(told.party)
        if holder.inbox and ladder.acting(told.party) in holder.parties:
            inboxes = [holder.inbox]
        told = self._copy(replace(told, in_hand=False), dict.fromkeys(inboxes, Role.REMIND))
        if told.urgency is Urgency.LIFESAVING:
            self.climb(record, told)
        else:
            notifications.save(self.tx, replace(told, escalated=True, due_at=None))

    def reroute(self, record: Record, told: Notification) -> None:
        """Gives an open ask to whoever has come on duty for it, and starts its ladder afresh."""
        routed, first = self._route(ladder := self._ladder(record, told), told, Role.TELL)
        if told.awaited:
            self._send_links(record, told, ladder.acting(told.party), Actor(told.sender, ""))
        asked = notifications.recipients(self.tx, told, Role.TELL, Role.CALL, Role.REMIND)
        asked |= set(filter(None, [self.roster.inbox(told.acknowledged_by)]))
        # A lender who was only kept informed is asked afresh when the duty comes back.
        copied = {(to, Role.COPY) for to in notifications.recipients(self.tx, told, Role.COPY)}
        if new := {to: role for to, role in first.items() - copied if to not in asked}:
            routed = replace(routed, escalated=False, in_hand=False, due_at=self._next(routed))
            notifications.save(self.tx, self._copy(routed, new))
        elif routed.caller != told.caller:
            notifications.save(self.tx, routed)
        if (routed.caller, routed.in_hand) != (told.caller, told.in_hand):
            redraws.flag(self.tx, record.id, [told.party])
        if first:
            self._follow_unsent(ladder, routed, first.keys())

    def _follow_unsent(self, ladder: Ladder, told: Notification, owing: Set[Address]) -> None:
        """Withdraws the copies that wait in the outbox for someone who has since gone off duty.

        A request to phone goes to whoever has come on, unless the ladder has started afresh.
        """
        unsent, phoning = notifications.unsent_copies(self.tx, told), set()
        if told.escalated and any(role is Role.PHONE for _, _, role in unsent):
            phoning = {*self._phoning(ladder, told, again=told.urgency is Urgency.LIFESAVING)}
        still = dict.fromkeys((Role.TELL, Role.CALL), owing) | {Role.PHONE: phoning}
        still[Role.REMIND] = {*owing, *filter(None, [self.roster.inbox(told.acknowledged_by)])}
        stale = [(post, role) for post, to, role in unsent if to not in still.get(role, {to})]
        for post_id, _ in stale:
            notifications.withdraw_copy(self.tx, told, post_id)
        if any(role is Role.PHONE for _, role in stale):
            asked = notifications.recipients(self.tx, told, Role.PHONE)
            self._copy(told, dict.fromkeys(sorted(phoning - asked), Role.PHONE))

    def climb(self, record: Record, told: Notification) -> None:
        """Moves an ask up one rung: to the next alternates, or else to those who are to phone.

        At the top, a lifesaving ask goes to all of them again. The position above has been silent
        too by then, so its alternates and the position above it are added.
        """
        ladder, had = self._ladder(record, told), notifications.recipients(self.tx, told)
        again = told.escalated and told.urgency is Urgency.LIFESAVING
        for place, tier in enumerate(self.roster.tiers(ladder.acting(told.party))):
            if told.chased:
                self.page(record, told, tier, again=again)
            inboxes = [
                h.inbox for h in tier if h.inbox and told not in self.copies.get(h.inbox, ())
            ]
            if again:
                self._copy(told, dict.fromkeys(inboxes, Role.CHASE if place else Role.REMIND))
                continue
            if place and not told.person and had.intersection(inboxes):
                # Whoever had it only while on duty has since been told that it is another's.
                had = notifications.recipients(self.tx, told, *_NOT_AS_HOLDER)
            if alternates := [inbox for inbox in inboxes if inbox not in had]:
                self._copy(told, dict.fromkeys(alternates, Role.CHASE))
                notifications.save(self.tx, replace(told, due_at=self._next(told)))
                return
        phoning = self._phoning(ladder, told, again=again)
        if not (phoning or again) and told.urgency is Urgency.LIFESAVING:
            self.climb(record, replace(told, escalated=True))  # This rung would pass in silence.
            return
        self._copy(told, {to: Role.PHONE for to in phoning if told not in self.copies.get(to, ())})
        if told.chased and told.urgency is not Urgency.ROUTINE:
            self.page(record, told, ladder.seniors(told.party, widely=again), again=again)
        due_at = self._next(told) if told.urgency is Urgency.LIFESAVING else None
        notifications.save(self.tx, replace(told, escalated=True, due_at=due_at))

    def _phoning(self, ladder: Ladder, told: Notification, *, again: bool) -> list[Address]:
        """Who is asked to phone, at the top of the ladder."""
        desks = {self._senders_desk(ladder, told), told.caller} - {told.party}
        own = [inbox for desk in sorted(filter(None, desks)) for inbox in ladder.inboxes(desk)]
        return own + [h.inbox for h in ladder.seniors(told.party, widely=again) if h.inbox]

    def page(
        self, record: Record, told: Notification, holders: Iterable[Holder], *, again: bool = False
    ) -> None:
        """Texts or e-mails each holder, once for each ask. An exercise pages nobody."""
        if record.state.exercise:
            return
        for address in (address for holder in holders for address in holder.pagers):
            self._page_at(address, told, again=again)

    def _page_at(self, address: Address, told: Notification, *, again: bool = False) -> None:
        set_up = address.medium in self.tx.setup.pagers
        if set_up and (again or address not in notifications.recipients(self.tx, told)):
            self.copies[address][told] = Role.PAGER

    def _ladder(self, record: Record, told: Notification) -> Ladder:
        personal = told.party if told.is_personal(record) else None
        return Ladder(record, self.roster, self.tx.now, personal)

    def _next(self, told: Notification) -> datetime | None:
        return self._chase_at(told.urgency, chased=told.chased)

    def _chase_at(self, urgency: Urgency, *, chased: bool) -> datetime | None:
        return self.tx.now + self.tx.setup.wait(urgency) if chased else None

    def _own(self, told: Notification, sender: Actor) -> Notification:
        """What the sender tells their own position is seen, and its step is in their hand."""
        told = replace(told, caller=None)
        if not told.asks:
            return told.ended(Answer.ACTED, self.tx.now, sender)
        return told.taken_in_hand(sender, self.tx.now) if told.chased else told

    def _copy(self, told: Notification, to: dict[Address, Role]) -> Notification:
        for inbox, role in to.items():
            self.copies[inbox][told] = role
        return told

    def _drafted(self, record: Record, notice: Notice, sender: Actor) -> Notification:
        asks, answers = notice.asks, notice.answers
        if asks and not record.duty_to(notice.party, asks):  # It can only be seen, then.
            asks, answers = "", (asks, *answers)
        default = WHILE_ENDED if record.state.ended and not asks else UNLESS_CALLED_OFF
        truth = (notice.during or default).name
        if not record.kind.truth(truth):
            raise LookupError(f"{record.kind.name} does not list the truth {truth!r}")
        urgency = notice.urgency
        if urgency is None:
            urgency = record.urgency_of(notice.party, asks)
        return Notification(
            id=notifications.next_id(self.tx),
            record_id=record.id,
            seq=record.length,
            party=notice.party,
            headline=notice.headline,
            created_at=self.tx.now,
            sender=sender.person,
            urgency=urgency,
            open=notice.chased or bool(asks),
            person=notice.person,
            chased=notice.chased,
            asks=asks,
            truth=truth,
            answers=answers,
            until=notice.until,
            entry=notice.entry,
            own_urgency=notice.urgency is not None,
            due_at=self._chase_at(urgency, chased=notice.chased),
        )

    def _route(
        self, ladder: Ladder, told: Notification, role: Role
    ) -> tuple[Notification, dict[Address, Role]]:
        inbox = self.roster.inbox(told.person)
        if inbox or (told.person and not told.chased):
            return told, {inbox: role} if inbox else {}
        seat = ladder.acting(told.party)
        lenders = self.roster.inboxes(told.party) if seat != told.party else []
        first = dict.fromkeys(lenders, Role.COPY if told.chased else role)
        if inboxes := self.roster.inboxes(seat):
            # News was an ask only while it needed a call.
            asking = told.open and (told.chased or bool(told.asks))
            if told.caller or told.open != asking:
                told = replace(told, caller=None, open=asking)
            return told, first | dict.fromkeys(inboxes, role)
        caller = ladder.caller(told.party, told.sender, told.caller)
        # A call that is already owed must stay with someone when its party falls vacant.
        caller = caller or (ladder.stand_in(told.party) if told.chased or told.caller else None)
        callers = dict.fromkeys(ladder.caller_inboxes(caller) if caller else [], Role.CALL)
        return replace(told, caller=caller, open=told.open or bool(caller)), first | callers

    def _senders_desk(self, ladder: Ladder, told: Notification) -> Party | None:
        """The position that sent it, so that whoever holds that now hears of the silence."""
        entry = log.entry(self.tx, told.record_id, told.seq)
        if not told.sender:
            # The bot takes a step for a desk that has arranged it.
            return entry.party if not entry.entered_by and told.tells_of(entry) else None
        return ladder.desk_of(told.sender) if entry.typist else entry.party


@contextmanager
def routing(tx: Transaction) -> Iterator[Router]:
    """A router whose copies go into the outbox at the end of the block."""
    router = Router(tx)
    yield router
    held = digests.hold(tx, router.copies, router.vital, router.minor)
    for address, carried in router.copies.items():
        if address not in held:
            outbox.add_copies(tx, address, carried)
