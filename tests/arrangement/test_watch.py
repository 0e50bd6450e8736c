import pickle
import time

import pytest

from aps_geometry.runtime.stopping import TaskWatch
from arrangement import InputError, TooLargeError
from arrangement.watch import INTERRUPTED, Stopped, Watch, watch_counts, watch_stages


def test_a_bare_tick_repeats_the_position_to_each_kind_of_callback():
    counts, stages = [], []
    for watch in (
        watch_counts(lambda *a: counts.append(a)),
        watch_stages(lambda *a: stages.append(a)),
    ):
        watch.tick("rows", 2, 5, 17)
        watch.tick()
    assert counts == [(2, 5, 17)] * 2
    assert stages == [("rows", 2, 5)] * 2


def test_our_own_watch_passes_through_the_adapters():
    watch = Watch()
    assert watch_counts(watch) is watch
    assert watch_stages(watch) is watch


@pytest.mark.parametrize(
    ("error", "reason"),
    [(Stopped("late"), "late"), (TooLargeError("big"), "big"), (KeyboardInterrupt, INTERRUPTED)],
)
def test_each_way_to_stop_becomes_a_reason(error, reason):
    watch = Watch()
    with watch.stoppable():
        raise error
    assert watch.reason == reason


def test_bad_input_is_no_reason_to_stop():
    with pytest.raises(InputError), Watch().stoppable():
        raise InputError("wrong")


def test_the_earlier_of_two_limits_holds():
    watch = Watch(time_limit=1000)
    watch.stop_within(0, "sooner")
    watch.stop_within(500, "later")
    with pytest.raises(Stopped, match="sooner"):
        watch.tick()


def test_an_enforced_limit_stops_work_that_never_ticks():
    with pytest.raises(Stopped, match="limit of 0 s"), Watch(time_limit=0).enforced():
        time.sleep(60)


def test_a_task_takes_its_limit_to_another_process():
    pickle.loads(pickle.dumps(TaskWatch(1000, "late"))).tick()
    with pytest.raises(Stopped, match="late"):
        pickle.loads(pickle.dumps(TaskWatch(-1, "late"))).tick()


@pytest.mark.parametrize("limit", [-1, "5", float("nan")])
def test_a_limit_must_be_seconds(limit):
    with pytest.raises(InputError, match="time limit"):
        Watch(limit)
