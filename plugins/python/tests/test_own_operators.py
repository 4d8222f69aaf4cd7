"""Operators in the calling program, and how a call ends."""

import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import networkx as nx
import pytest

import cutwork
from cutwork import _call, _identity

G = nx.gnm_random_graph(80, 300, seed=1)
SNAKE = Path(__file__).resolve().parents[2] / "host" / "testdata" / "snake"


def solve_with(operator, **options):
    changes = {"population": 10, "step.mutate.use": operator, **options.pop("set", {})}
    return cutwork.solve(G, pipeline="ga-oc", operators=[operator], set=changes, seed=1, **options)


def test_it_does_what_the_same_code_does_in_a_plugin():
    threads = set()

    @cutwork.mutation
    class Tally:
        def __call__(self, ctx, s):
            threads.add(threading.current_thread())
            s.flip(int(ctx.rng.integers(ctx.graph.num_vertices)))
            ctx.count("lessons", int(ctx.memory[0]))

        def learn(self, ctx, outcome):
            return [1 if ctx.memory is None else ctx.memory[0] + 1]

    run = {"generations": 5, "threads": 4}
    here = solve_with(Tally, set={"islands.count": 3}, **run)
    changes = {"islands.count": 3, "step.mutate.use": "snake/tally"}
    with pytest.warns(cutwork.InputWarning, match="no step uses your operator 'tally'"):
        there = solve_with(Tally, set=changes, plugin_dir=SNAKE, **run)
    assert here.assignment == there.assignment and threads == {threading.current_thread()}
    lessons = [r.record["steps"][6]["counters"]["lessons"] for r in (here, there)]
    assert lessons[0] == lessons[1] > 0


def test_an_exception_comes_back_with_its_traceback():
    @cutwork.mutation
    def broken(ctx, s):
        raise LookupError("boom")

    with pytest.raises(LookupError, match="boom") as caught:
        solve_with(broken, generations=3)
    assert caught.traceback[-1].name == "broken"


def test_mistakes_are_explained():
    @cutwork.mutation
    def big_kick(ctx, s, flips: int = 1): ...

    with pytest.raises(cutwork.InputError, match='did you mean "flips"'):
        solve_with(big_kick, set={"step.mutate.flip": 2})
    with pytest.raises(cutwork.InputError, match='did you mean "big-kick"'):
        solve_with(big_kick, set={"step.mutate.use": "big_kick"})
    with pytest.raises(TypeError, match="has no role"):
        solve_with(print)
    with pytest.raises(cutwork.InputError, match='plugin "caller" is missing'):
        solve_with(big_kick, set={"step.mutate.use": "caller/big-kick"})


@pytest.mark.parametrize("patient", [True, False])
def test_the_time_limit_reaches_an_operator(patient):
    reached = threading.Event()

    @cutwork.mutation
    def slow(ctx, s):
        while not ctx.cancelled:
            time.sleep(0.01)
        reached.set()
        time.sleep(0 if patient else 1)

    limit = 0.3
    while not reached.is_set():  # a busy machine may need longer to get there
        assert limit < 100 and solve_with(slow, time=limit).stop == "time"
        limit *= 2


def test_ctrl_c_in_an_operator_starts_no_other_call():
    calls = []

    @cutwork.mutation
    def interrupted(ctx, s):
        calls.append(ctx.generation)
        raise KeyboardInterrupt

    with pytest.raises(cutwork.Interrupted) as caught:
        solve_with(interrupted, set={"islands.count": 8}, generations=3, threads=8)
    assert calls == [1] and caught.value.result.stop == "interrupted"


def test_ctrl_c_cannot_lose_a_result_that_has_arrived(monkeypatch):
    take = _call.Call._take

    def interrupt_once(call, line, listeners):
        if line.startswith(b'{"done"'):
            monkeypatch.setattr(_call.Call, "_take", take)
            raise KeyboardInterrupt
        take(call, line, listeners)

    monkeypatch.setattr(_call.Call, "_take", interrupt_once)
    with pytest.raises(cutwork.Interrupted) as caught:
        cutwork.solve([(0, 1, 7)])
    assert caught.value.result.value == 7


def test_identity_follows_what_an_operator_uses():
    def identity(source):
        space = {"cutwork": cutwork, "__name__": "cell"}
        exec(source + "\n@cutwork.mutation\ndef op(ctx, s): s.flip([f(v) for v in V])", space)
        return _identity.of([space["op"]])

    sources = [
        "V=[1]\ndef f(v): return v",
        "V=[2]\ndef f(v): return v",
        "V=[1]\ndef f(v): return -v",
    ]
    for n in range(2):
        sources.append(f"V=[1]\nT={{0: lambda: {n}}}\ndef f(v): return T[0]()")
        sources.append(f"V=[1]\nclass C:\n def __call__(self, v): return {n}\nf=C()")
        sources.append(f"V=[1]\ndef f(v, *, k={n}): return k")
        sources.append(f"V=[1]\nclass C:\n def m(self, v): return {n}\nf=C().m")
        sources.append(f"import threading as t, types\nV=types.SimpleNamespace(k={n}, l=t.Lock())")
    assert len({identity(source) for source in sources}) == len(sources)
    assert identity("unused=1\n\n" + sources[0]) == identity(sources[0])


SCRIPT = """
import signal, sys, time, cutwork, networkx as nx

signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it

@cutwork.mutation
def hang(ctx, s):
    print("ready", flush=True)
    for _ in range(60_000):  # one long sleep could miss a signal that came just before it
        time.sleep(0.01)

def tell(now):
    print("ready", flush=True)

G = nx.gnm_random_graph(300, 2000, seed=1)
own = {"pipeline": "ga-oc", "operators": [hang], "set": {"step.mutate.use": "hang"}}
options = own if sys.argv[1] == "operator" else {"callback": tell}
try:
    cutwork.solve(G, time=600, seed=1, **options)
except KeyboardInterrupt as interrupted:
    result = interrupted.result
    print(result.stop, result.value == nx.cut_size(G, [v for v in G if result.assignment[v]]))
"""


def started(where):
    """Return a Python that is in the middle of a search, and the process ID of that search."""
    command = [sys.executable, "-c", SCRIPT, where]
    python = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True)
    assert python.stdout.readline() == "ready\n"
    for status in Path("/proc").glob("[0-9]*/stat"):
        if fields_of(status)[1:2] == [str(python.pid)]:
            return python, int(status.parent.name)
    raise AssertionError("it has no child")


def fields_of(status):
    try:
        return status.read_text().rpartition(")")[2].split()
    except OSError:
        return []


def wait_until_gone(pid):
    deadline = time.monotonic() + 30
    while fields_of(Path(f"/proc/{pid}/stat"))[:1] not in ([], ["Z"]):
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.parametrize("where", ["search", "operator"])
def test_ctrl_c_keeps_the_best(where):
    python, program = started(where)
    os.killpg(python.pid, signal.SIGINT)
    assert python.communicate(timeout=30)[0].endswith("interrupted True\n")
    wait_until_gone(program)


@pytest.mark.parametrize("where", ["search", "operator"])
def test_a_killed_interpreter_leaves_nothing(where, private_temp):
    python, program = started(where)
    assert list(private_temp.glob("cutwork*"))
    os.killpg(python.pid, signal.SIGKILL)
    python.communicate()
    wait_until_gone(program)


def test_a_killed_program_is_reported(capfd):
    python, program = started("search")
    os.kill(program, signal.SIGKILL)
    python.communicate(timeout=30)
    assert "cutwork ended with status -9" in capfd.readouterr().err
