"""What cnum owes the process that it runs in: its lock, its signals, and its life."""

import os
import re
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import ENDLESS, script

import cnum


class Enough(Exception):
    pass


def test_progress_comes_on_the_callers_thread_and_its_exception_comes_out():
    seen = []

    def listen(progress):
        seen.append((threading.current_thread(), progress))
        if progress.lower > 2:
            raise Enough

    with pytest.raises(Enough) as raised:
        cnum.solve("andorxor", **ENDLESS, progress=listen)
    assert raised.traceback[-1].name == "listen"
    assert {thread for thread, _ in seen} == {threading.current_thread()}
    assert "at least" in str(seen[-1][1])


def test_progress_is_shown_only_on_request(capfd):
    cnum.solve("andorxor", **ENDLESS, timeout=0.5)
    assert capfd.readouterr() == ("", "")
    cnum.solve("andorxor", **ENDLESS, timeout=1, progress=True)
    assert re.match(r"\r\[\d+\.\d s\] at least \d.*\r *\r$", capfd.readouterr().err, re.DOTALL)


def test_two_threads_solve_at_once():
    """Each search goes on until the other has been seen running."""
    both = threading.Barrier(2, timeout=120)

    def meet(progress):
        both.wait()
        raise Enough

    with ThreadPoolExecutor(2) as pool:
        searches = [pool.submit(cnum.solve, "andorxor", **ENDLESS, progress=meet) for _ in range(2)]
        assert [type(search.exception()) for search in searches] == [Enough, Enough]
        assert list(pool.map(lambda w: cnum.solve("lshift", width=w).number, range(1, 21))) == list(range(1, 21))


def interrupt_when(ready):
    """Another thread sends the signal, which it can only if the search has released the lock."""

    def listen(progress):
        if ready(progress) and not sent:
            sent.append(threading.Timer(0.02, os.kill, (os.getpid(), signal.SIGINT)))
            sent[0].start()

    sent = []
    return listen


@pytest.fixture
def ctrl_c():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_keeps_the_bounds_and_the_search_can_go_on(ctrl_c):
    with pytest.raises(KeyboardInterrupt) as raised:
        cnum.solve("andorxor", **ENDLESS, progress=interrupt_when(lambda progress: progress.lower > 2))
    result = raised.value.result
    assert (result.stopped, result.number) == ("interrupt", None)
    assert cnum.verify(result.certificate()).lower == result.lower > 2
    resumed = cnum.solve("andorxor", **ENDLESS, resume=result, timeout=1)
    assert resumed.lower >= result.lower
    assert cnum.solve("andorxor", **ENDLESS, resume=result, timeout=1e-9).lower == result.lower
    with pytest.raises(cnum.SpecError, match="another type"):
        cnum.solve("andorxor", width=3, resume=result)


def test_ctrl_c_keeps_the_rows_of_a_sweep(ctrl_c):
    with pytest.raises(cnum.Interrupted) as raised:
        listen = interrupt_when(lambda progress: progress.fraction > 0)
        cnum.sweep("andorxor", width=[2, 10, 11, 12], engine="enumerate", threads=2, progress=listen)
    rows = raised.value.result
    assert (rows.whole, rows[0].number, rows[1].stopped, rows.conjectures) == (False, 2, "interrupt", ())


def test_the_hosts_own_handler_decides_what_a_signal_does():
    done = script(
        """
        import cnum, signal, sys
        signal.signal(signal.SIGALRM, lambda *_: sys.exit(7))
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        cnum.solve("andorxor", width=10, engine="enumerate")
        """
    )
    assert (done.returncode, done.stderr) == (7, "")


def test_a_limit_while_the_spec_loads_gives_bounds():
    result = cnum.solve("lshift", width=700, timeout=1e-6)
    assert (result.lower, result.number, result.stopped, result.params["width"]) == (1, None, "timeout", 700)
    with pytest.raises(cnum.SpecError, match="before it loaded"):
        result.certificate()


def test_no_handler_is_installed_and_no_process_is_started(tmp_path):
    log = tmp_path / "calls"
    done = script(
        """
        import os
        os.getppid()
        import cnum
        assert cnum.verify(cnum.solve("andor", width=16).certificate())
        assert cnum.solve("lshift", width=4, engine="smt").number == cnum.sweep("andor", width=[1, 7])[1].number
        os.getppid()
        """,
        before=["strace", "-f", "-o", log, "-e", "trace=getppid,rt_sigaction,fork,vfork,clone,clone3,execve"],
    )
    assert done.returncode == 0, done.stderr
    calls = [line for line in log.read_text().split(" getppid(")[1].splitlines() if re.match(r"\d+ +\w+\(", line)]
    assert any("CLONE_THREAD" in call for call in calls)
    # glibc sets a signal of its own aside when the first thread starts.
    assert [call for call in calls if "CLONE_THREAD" not in call and "SIGRT_" not in call] == []


def test_memory_ends_in_bounds():
    done = script(
        """
        import cnum
        result = cnum.solve("andor", width=4096, memory=48)
        print(result.number, "memory" in str(result), cnum.solve("andor", width=7).number)
        """
    )
    assert (done.stdout, done.returncode) == ("None True 4\n", 0)


@pytest.mark.parametrize("spare", [20, 45, 70, 110, 260])
def test_the_process_outlives_a_limit_on_its_address_space(spare):
    done = script(
        f"""
        import cnum, resource
        mapped = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (mapped + ({spare} << 20), resource.RLIM_INFINITY))
        for name, options in [("alu", dict(ops="mul,add", width=512, engine="smt")), ("lshift", dict(width=256))]:
            assert cnum.solve(name, **options, timeout=0.7).number is None
        resource.setrlimit(resource.RLIMIT_AS, (resource.RLIM_INFINITY, resource.RLIM_INFINITY))
        print(cnum.solve("andor", width=7).number)
        """
    )
    assert (done.stdout, done.stderr, done.returncode) == ("4\n", "", 0)


@pytest.mark.parametrize("search", ["solve('andorxor', width=10", "sweep('andorxor', width=[10, 11]"])
def test_the_interpreter_exits_while_a_daemon_thread_searches(search):
    done = script(
        f"""
        import cnum, threading
        begun = threading.Event()
        work = lambda: cnum.{search}, engine="enumerate", progress=lambda _: begun.set())
        threading.Thread(target=work, daemon=True).start()
        begun.wait()
        """
    )
    assert (done.returncode, done.stderr) == (0, "")
