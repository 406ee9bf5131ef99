"""The tick. Any number of processes may run it: each job is claimed in its own transaction."""

import logging
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import Any

from apscheduler.schedulers.background import BackgroundScheduler

from bot.actions.duty import handover_offers, rota, transfers
from bot.actions.notifying import damaged, digests
from bot.actions.reports import handover_brief, report
from bot.scheduled import batches
from bot.scheduled.batches import Batch
from bot.scheduled.pruning import Pruning
from bot.storage import (
    bulk,
    damage,
    handovers,
    messages,
    outlines,
    records,
    shifts,
    tenures,
)
from bot.storage.database import Database, Transaction, Unavailable
from bot.storage.digests import due as digests_due

logger = logging.getLogger(__name__)

TICK_SECONDS = 1
_LOOK_AGAIN = timedelta(minutes=1)
_SURVEYED_A_ROUND = 200
_COMPOSED = {
    bulk.Task.BRIEF: handover_brief.prepare_brief,
    bulk.Task.REPORT: report.prepare_ordered,
}


class Ticker:
    def __init__(self, database: Database) -> None:
        self._database = database
        # When it last did a round of what was due, with nothing failing.
        self.last_round = database.clock()
        self._last_look: datetime | None = None
        self._last_offers: datetime | None = None
        self._unsurveyed: list[int] | None = None
        self._pruning = Pruning(database)
        self._failed = False
        self._stopping = threading.Event()
        # A drill that moves its clock on ticks for itself, beside the scheduler.
        self._ticking = threading.Lock()
        self._scheduler = BackgroundScheduler(timezone=UTC)

    def start(self) -> None:
        self._scheduler.add_job(
            self.tick,
            "interval",
            seconds=TICK_SECONDS,
            next_run_time=datetime.now(UTC),
            # However late, a tick runs, and stands for all that were missed.
            misfire_grace_time=None,
            coalesce=True,
            max_instances=1,
        )
        self._scheduler.start()

    def stop(self) -> None:
        self._stopping.set()
        if self._scheduler.running:
            self._scheduler.shutdown()

    def tick(self) -> None:
        with self._ticking:
            self._tick()

    def _tick(self) -> None:
        self._failed = False
        try:
            self._begin_history()
            self._look_into_damage()
            self._work_off_what_is_due()
            self._report()
            self._digest()
            self._forget_messages()
            self._run_batches(self._pruning.due())
            self._look_into_damage()
            self._note_round()
        except Unavailable as error:
            logger.error("The scheduler cannot use the database: %s", error)

    def _note_round(self) -> None:
        if not self._failed:
            self.last_round = self._database.clock()

    def _begin_history(self) -> None:
        """Begins the history of holders, which a roster from an earlier release lacks."""
        if not self._last_look:
            self._run(lambda tx: tenures.begin(tx.connection, tx.now))

    def _follow_rota(self) -> None:
        with self._database.read() as tx:
            due = shifts.parties_due(tx)
        for party in due:
            self._run(partial(rota.follow, party=party))

    def _work_off_what_is_due(self) -> None:
        rounds = batches.Rounds()
        while not self._stopping.is_set():
            self._follow_rota()  # First, so that what is chased goes to whoever is on duty.
            with self._database.read() as tx:
                expired = transfers.any_expired(tx)
                offered = handovers.due(tx.connection, tx.now)
                ordered = [each for each in bulk.due(tx) if each.task in _COMPOSED]
                due = [*rounds.next(tx), *self._survey(tx)]
            if expired:
                self._run(transfers.expire)
            if offered:
                self._run(handover_offers.chase)
            for order in ordered:
                self._prepare_and_run(partial(_COMPOSED[order.task], order=order))
            self._run_batches(due)
            if not (due or self._unsurveyed or (expired and not self._failed)):
                return
            self._note_round()

    def _survey(self, tx: Transaction) -> Iterable[Batch[int]]:
        """Reads all that is open once after a start, since a procedure may have changed."""
        if self._unsurveyed is None:
            self._unsurveyed = outlines.in_use(tx)
        if not (ids := self._unsurveyed[:_SURVEYED_A_ROUND]):
            return ()
        outdated = outlines.outdated(tx, records.in_full(tx, ids))
        del self._unsurveyed[:_SURVEYED_A_ROUND]
        return batches.refreshing(outdated)

    def _report(self) -> None:
        with self._database.read() as tx:
            mornings = [each for each in tx.setup.procedures if report.morning_due(tx, each)]
            lapsing = list(batches.lapsing(tx)) if mornings else []
        self._run_batches(lapsing)
        for procedure in mornings:
            self._prepare_and_run(partial(report.prepare_morning, procedure=procedure))

    def _forget_messages(self) -> None:
        with self._database.read() as tx:
            expired = messages.any_expired(tx)
        if expired:
            self._run(messages.forget_expired)

    def _digest(self) -> None:
        """Sends the digests that are due and, now and then, offers one to those who need it."""
        with self._database.read() as tx:
            due = [partial(digests.send, person=each) for each in digests_due(tx)]
            if not self._last_offers or abs(tx.now - self._last_offers) >= _LOOK_AGAIN:
                due += (partial(digests.offer, person=each) for each in digests.to_offer(tx))
                self._last_offers = tx.now
        for job in due:
            self._run(job)

    def _look_into_damage(self) -> None:
        """Reads again what could not be read since the last tick and, now and then, earlier."""
        suspects, now = self._database.suspects.copy(), self._database.clock()
        again = not self._last_look or abs(now - self._last_look) >= _LOOK_AGAIN
        if not (suspects or again):
            return
        with self._database.read() as tx:
            if again:
                suspects.update(damage.reported(tx))
                self._last_look = now
            mended = records.in_full(tx, suspects) if suspects else {}
            found = damaged.unreported(tx, tx.unreadable.values())
        self._database.suspects.difference_update(suspects)
        self._run_batches([Batch([each], damaged.take_up, damaged.put_off) for each in mended])
        if found:
            self._run(partial(damaged.report, found=found))

    def _run_batches(self, due: Iterable[Batch[Any]]) -> None:
        """Runs batches, resting between two as long as it worked, to leave others their turn."""
        worked = 0.0
        for batch in due:
            if self._stopping.wait(worked):
                return
            start = time.monotonic()
            self._run_batch(batch)
            worked = time.monotonic() - start

    def _run_batch(self, batch: Batch[Any]) -> None:
        """Runs a batch. If that fails, only the item that it fails on is put off."""
        try:
            with self._database.write() as tx:
                batch.do(tx, batch.items)
        except Unavailable:
            raise
        except Exception as error:
            if batch.items[1:]:
                self._run_batches(replace(batch, items=[each]) for each in batch.items)
                return
            logger.exception("A scheduled job failed on one record, and is put off")
            with self._guarded(), self._database.write() as tx:
                batch.put_off(tx, batch.items[0], error)

    def _prepare_and_run(
        self, prepare: Callable[[Transaction], Callable[[Transaction], None]]
    ) -> None:
        """Runs a job that reads much and writes little. It reads without the writers' turn."""
        with self._guarded():
            with self._database.read() as tx:
                job = prepare(tx)
            self._run(job)

    def _run(self, job: Callable[[Transaction], None]) -> None:
        with self._guarded(), self._database.write() as tx:
            job(tx)

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except Unavailable:
            raise
        except Exception:  # One broken job must not hold up the others.
            logger.exception("A scheduled job failed")
            self._failed = True
