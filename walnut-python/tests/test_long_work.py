import _thread
import threading

import pytest
from walnut_prover import BudgetError, Session


@pytest.mark.parametrize("budget", [{"timeout": "200ms"}, {"max_memory": "300M"}])
def test_a_budget_stops_a_command_and_names_itself(budget, endless):
    session = Session(literal=True, **budget)
    with pytest.raises(BudgetError, match=f"Session\\({next(iter(budget))}="):
        session.decide(endless)
    assert session.decide("1=1")


@pytest.mark.parametrize(
    "work",
    [
        lambda session, endless: session.decide(endless),
        lambda session, endless: session.run(f'eval "{endless}"; def same "1=2";'),
        lambda session, endless: session.count("n", "?msd_3 i<n")[3**3_000_000],
    ],
)
def test_another_thread_can_run_and_interrupt(session, endless, work):
    threading.Timer(0.5, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        work(session, endless)
    assert session.decide("$same(0,3,2)")


def test_threads_can_share_a_session(session):
    verdicts = {}

    def decide(n):
        verdicts[n] = bool(session.decide(f"Ei $same(i,i+{n},{n})"))

    threads = [threading.Thread(target=decide, args=[n]) for n in range(1, 9)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(n for n in verdicts if verdicts[n]) == [1, 2, 3, 4, 6, 8]
