from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta


def test_a_drill_that_skips_ahead_can_tick_while_the_scheduler_does(shift):
    shift.approved()
    shift.wait(hours=4)
    with ThreadPoolExecutor(4) as threads:
        for _ in range(3):
            shift.clock.advance(timedelta(days=1))
            for tick in [threads.submit(shift.bot.ticker.tick) for _ in range(4)]:
                tick.result()
            shift.settle()
    assert len([each for each in shift.cswc if "Morning report" in each.shown]) == 4
