"""Interrupts, limits, crashes and endings: the bindings stay whole and no process is left."""

import os
import random
import shutil
import signal
import subprocess
import sys
import time

import psutil
import pytest
from jupyter_client import KernelManager
from jupyter_client.connect import write_connection_file

from kernel_driver import ENDLESS, EXAMPLE_6_6, PATIENCE, has_ended, start_kernel, wait_until


def interrupt_by_signal(kernel):
    os.killpg(kernel.process.pid, signal.SIGINT)


def interrupt_by_message(kernel):
    assert kernel.reply(kernel.send("interrupt_request", channel="control"), "control") == {"status": "ok"}


@pytest.mark.parametrize("interrupt", [interrupt_by_signal, interrupt_by_message])
def test_an_interrupt_keeps_every_earlier_binding(kernel, interrupt):
    kernel.run(EXAMPLE_6_6.replace("igs(", "G = igs(") + "param a in [0, sqrt(2))\nF = tri(1, 2, 4)\nb = 1")
    shown = kernel.run("G; S; F; params({a*x})").texts
    request = kernel.start_endless("b = 2\n", ENDLESS.replace("groebner", "b = groebner"))
    interrupt(kernel)
    assert kernel.reply(request)["ename"] == "Interrupted"
    assert kernel.value("b") == "2"
    assert len(shown) == 4 and kernel.run("G; S; F; params({a*x})").texts == shown


@pytest.mark.parametrize("interrupt", [interrupt_by_signal, interrupt_by_message])
def test_an_interrupt_of_an_idle_kernel_changes_nothing(kernel, interrupt):
    worker = kernel.worker()
    interrupt(kernel)
    assert kernel.value("6 * 7") == "42"
    assert kernel.worker() == worker


def test_a_reset_outlasts_the_worker(kernel):
    kernel.run("a = 1\n%reset\nb = 2")
    kernel.worker().kill()
    assert kernel.value("b") == "2"
    assert kernel.run("a").reply["status"] == "error"


def test_a_thousand_interrupts_leave_nothing_behind(kernel):
    def interrupt(times):
        for _ in range(times):
            request = kernel.client.execute(ENDLESS, stop_on_error=False, store_history=False)
            kernel.wait_for(request, "execute_input")
            time.sleep(rng.random() * 0.005)
            interrupt_by_signal(kernel)
            assert kernel.reply(request)["ename"] == "Interrupted"
        assert kernel.value("kept + 1") == "42"
        kernel.worker()
        return kernel.process.memory_info().rss

    rng, process = random.Random(1), kernel.process
    kernel.run("kept = 41")
    files, threads = process.num_fds(), process.num_threads()
    settled = interrupt(200)
    assert interrupt(1000) < settled + 2**21
    wait_until(lambda: process.num_fds() <= files and process.num_threads() <= threads)


@pytest.fixture
def small_pages(monkeypatch):
    """Linux merges pages into huge ones at times of its own, which adds megabytes that nothing allocated."""
    monkeypatch.setenv("MIMALLOC_ALLOW_THP", "0")


def test_memory_does_not_creep_over_many_cells(small_pages, kernel):
    assert kernel.worker().environ()["MIMALLOC_ALLOW_THP"] == "0"

    def resident_after(times):
        for _ in range(times):
            assert kernel.run(EXAMPLE_6_6, store_history=False).reply["status"] == "ok"
        return sum(process.memory_info().rss for process in (kernel.process, kernel.worker()))

    settled = resident_after(100)
    assert resident_after(300) < settled + 2**22


def test_the_time_limit_ends_a_cell_and_can_be_lifted(kernel):
    kernel.run("kept = 41\n%timeout 0.2")
    for _ in range(2):
        reply = kernel.run(ENDLESS).reply
        assert reply["ename"] == "TimeoutError" and "%timeout" in "".join(reply["traceback"])
    assert kernel.value("%timeout off\nkept") == "41"
    kernel.start_endless()


def test_the_memory_limit_ends_a_cell(kernel):
    kernel.run("kept = 41\n%memory 20 MiB")
    reply = kernel.run(ENDLESS).reply
    assert reply["ename"] == "MemoryError" and "20 MiB" in reply["evalue"]
    assert kernel.value("%memory off\nkept") == "41"


@pytest.mark.parametrize("cause, name", [(signal.SIGKILL, "WorkerKilled"), (signal.SIGABRT, "InternalError")])
def test_a_worker_that_dies_in_a_cell_costs_that_cell_only(kernel, cause, name):
    request = kernel.start_endless("kept = 41\n")
    kernel.worker().send_signal(cause)
    assert kernel.reply(request)["ename"] == name
    assert kernel.value("kept") == "41"


def test_a_worker_that_hangs_can_be_interrupted(kernel):
    kernel.run("kept = 41")
    kernel.worker().suspend()
    request = kernel.client.execute("1" + " " * 2**21)
    kernel.wait_for(request, "execute_input")
    interrupt_by_signal(kernel)
    assert kernel.reply(request)["ename"] == "Interrupted"
    assert kernel.value("kept") == "41"


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
def test_a_kernel_outlives_the_removal_of_its_program(igs, kernelspec, tmp_path):
    manager = KernelManager(kernel_name=kernelspec)
    manager.kernel_spec.argv[0] = shutil.copy(igs, tmp_path)
    with start_kernel(manager=manager) as kernel:
        kernel.run("kept = 41")
        os.remove(manager.kernel_spec.argv[0])
        kernel.worker().kill()
        assert kernel.value("kept") == "41"


@pytest.mark.parametrize("restart", [False, True])
@pytest.mark.parametrize("channel, busy", [("control", False), ("control", True), ("shell", False)])
def test_shutdown_is_answered_and_ends_both_processes(kernel, channel, busy, restart):
    if busy:
        kernel.start_endless()
    worker = kernel.worker()
    done = kernel.ask("shutdown_request", {"restart": restart}, channel)
    assert done.reply == {"status": "ok", "restart": restart}
    assert kernel.manager.provisioner.process.wait(PATIENCE) == 0
    assert not worker.is_running()


def test_a_restart_forgets_the_bindings(kernel):
    kernel.run("a = 1")
    kernel.manager.restart_kernel()
    kernel.client.wait_for_ready(timeout=PATIENCE)
    reply = kernel.run("a").reply
    assert (reply["status"], reply["execution_count"]) == ("error", 1)


@pytest.mark.parametrize("cause", [signal.SIGTERM, signal.SIGKILL])
def test_a_busy_worker_ends_with_its_kernel(kernel, cause):
    kernel.start_endless()
    processes = [kernel.process, kernel.worker()]
    kernel.process.send_signal(cause)
    wait_until(lambda: all(map(has_ended, processes)))


def test_the_kernel_ends_with_the_client_that_started_it(kernelspec):
    script = (
        "import sys, jupyter_client.manager as m\n"
        "manager, client = m.start_new_kernel(kernel_name='igs')\n"
        "client.execute(sys.argv[1]); print(flush=True); input()"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script, ENDLESS], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as host:
        host.stdout.readline()
        processes = psutil.Process(host.pid).children(recursive=True)
        host.kill()
        assert len(processes) == 2
        wait_until(lambda: all(map(has_ended, processes)))


def test_jpy_parent_pid_need_not_be_the_direct_parent(igs, tmp_path):
    connection, _ = write_connection_file(str(tmp_path / "connection.json"), ip="127.0.0.1")
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as watched:
        kernel = psutil.Popen([igs, "kernel", connection], env={**os.environ, "JPY_PARENT_PID": str(watched.pid)})
        [worker] = wait_until(kernel.children)
    assert kernel.wait(PATIENCE) == 0
    assert not worker.is_running()
