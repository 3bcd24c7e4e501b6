"""The module as a guest in the caller's process: signals, threads, forks and the terminal."""

import fcntl
import json
import os
import pty
import select
import signal
import struct
import subprocess
import sys
import termios
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import ohmscope
import pytest
from conftest import HANG_SECONDS, PROGRAM, python, torus
from ohmscope import _native, _tasks

# This search runs until it is stopped.
ENDLESS = "select(40, strategy='optimum', time_limit=1e6)"


class Terminal:
    """A program on a pseudo-terminal of its own."""

    def __init__(self, *words):
        self.screen, inner = pty.openpty()
        fcntl.ioctl(inner, termios.TIOCSWINSZ, struct.pack("4H", 40, 140, 0, 0))
        # The first terminal that a session's leader opens becomes the session's.
        adopt = "import os, sys; os.close(os.open(os.ttyname(0), os.O_RDWR)); os.execv(sys.argv[1], sys.argv[1:])"
        self.child = subprocess.Popen(
            [sys.executable, "-c", adopt, *words],
            stdin=inner,
            stdout=inner,
            stderr=inner,
            start_new_session=True,
            env={**os.environ, "TERM": "xterm"},
        )
        os.close(inner)
        self.unread = b""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.child.kill()
        self.child.wait()
        os.close(self.screen)

    def expect(self, text):
        while text.encode() not in self.unread:
            assert select.select([self.screen], [], [], HANG_SECONDS)[0], self.unread
            try:
                self.unread += os.read(self.screen, 1 << 16)
            except OSError:
                pytest.fail(f"it ended without {text!r}: {self.unread[-2000:]!r}")
        self.unread = self.unread.split(text.encode(), 1)[1]

    def type(self, keys):
        os.write(self.screen, keys.encode())

    def status(self):
        return self.child.wait(HANG_SECONDS)


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_neither_the_import_nor_a_call_touches_a_signal():
    script = """
def handlers():
    return [line for line in open("/proc/self/status") if line.startswith(("SigIgn", "SigCgt"))]

# The C library takes a signal for itself when the first thread starts.
import threading
threading.Thread().start()
before = handlers()
import ohmscope, sys
print("numpy" in sys.modules)
graph = ohmscope.load("@example")
graph.rank().save("ranking.csv")
graph.export("graph.gexf")
print(handlers() == before)
"""
    assert python(script).split() == ["False", "True"]


def test_long_work_shows_progress_and_stops_on_ctrl_c_and_the_graph_still_answers():
    script = f"""
import ohmscope, time
graph = ohmscope.load("@example")
try:
    graph.{ENDLESS}
except KeyboardInterrupt:
    print("then", graph.rank().nodes["id"][0], flush=True)
# The work has ended once a pause takes next to no processor time.
while True:
    used = time.process_time()
    time.sleep(0.2)
    if time.process_time() - used < 0.01:
        break
"""
    with Terminal(sys.executable, "-c", script) as terminal:
        terminal.expect("0:00 [")
        terminal.type("\x03")
        terminal.expect("then Kingsmere")
        assert terminal.status() == 0


def test_other_threads_run_meanwhile():
    script = f"""
import _thread, ohmscope, threading
graph = ohmscope.load("@example")

def meanwhile():
    print(graph.rank().nodes["id"][0])
    _thread.interrupt_main()

threading.Timer(0.3, meanwhile).start()
try:
    graph.{ENDLESS}
except KeyboardInterrupt:
    print("stopped")
"""
    assert python(script).split() == ["Kingsmere", "stopped"]


def test_threads_and_forks_share_a_graph():
    graph = ohmscope.load(torus(40))
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda _: graph.summary().kemeny, range(8)))
    assert found == pytest.approx([ohmscope.load(torus(40)).summary().kemeny] * 8, rel=1e-9)
    script = """
import ohmscope, os
graph = ohmscope.load("@example", threads=2)
graph.rank()
if os.fork() == 0:
    print(graph.select(1).steps["id"][0], flush=True)
    os._exit(0)
os.wait()
"""
    assert python(script) == "Kingsmere\n"


def test_a_second_question_reuses_the_factors():
    def is_seen_factoring(graph, *keywords):
        task, lines = _native.ask(graph, "pair", [("nodes", [["0"], ["1"]]), *keywords], None), set()
        while task.wait(0) is None:
            lines.add(task.progress_line())
        return any("Factor" in line for line in lines)

    # On a busy machine this thread may sleep through the whole phase, and then it tries again.
    graphs = (ohmscope.load(torus(150))._loaded.graph for _ in range(20))
    graph = next(graph for graph in graphs if is_seen_factoring(graph))
    assert not is_seen_factoring(graph, ("threads", [["1"]]))


def test_a_notebook_gets_a_bar_and_a_pipe_does_not(monkeypatch):
    assert not _tasks.is_watched()
    monkeypatch.setattr(sys, "stderr", type("OutStream", (), {"__module__": "ipykernel.iostream"})())
    assert _tasks.is_watched()


def test_the_command_has_the_programs_exit_codes_and_dies_of_ctrl_c():
    for words, status in [(["rank", "no-such-file"], 1), (["rank"], 2)]:
        assert subprocess.run([PROGRAM, *words], capture_output=True, check=False).returncode == status
    with Terminal(PROGRAM, "select", "@example", "-k40", "--strategy=optimum", "--time-limit=1e6") as terminal:
        terminal.expect("0:00 [")
        terminal.type("\x03")
        assert terminal.status() == -signal.SIGINT


def test_the_command_opens_the_explorer_on_a_selection_saved_from_python(example):
    example.select(2, pin="Sunwell").save("picks.json")
    with Terminal(PROGRAM, "--selection", "picks.json") as terminal:
        terminal.expect("Sunwell")
        terminal.type("q")
        assert terminal.status() == 0


def test_explore_gives_back_its_selection_and_the_terminal():
    script = """
import networkx, ohmscope, pandas
names = pandas.DataFrame({"id": range(34), "name": [f"member{node}" for node in range(34)]})
graph = ohmscope.load(networkx.karate_club_graph(), node_table=names, label="name")
picks = graph.explore(selection=graph.select(1, pin=16), ascii=True)
picks.save("picks.json")
print("left with", graph.group(selection=picks).members == sorted(picks.steps["id"], key=int), picks)
print("heard", input("next?"))
"""
    with Terminal(sys.executable, "-c", script) as terminal:
        terminal.expect("member33")
        terminal.type(" q")
        terminal.expect("Quit?")
        terminal.type("y")
        terminal.expect("left with True step")
        terminal.expect("next?")
        terminal.type("all\n")
        terminal.expect("heard all")
        assert terminal.status() == 0
    steps = json.loads(Path("picks.json").read_text())["steps"]
    assert (len(steps), steps[0]["label"]) == (2, "member16")
