"""`igs run` and `igs install`."""

import json
import os
import resource
import signal
import subprocess
import sys
from pathlib import Path

import pexpect
import psutil
import pytest

from kernel_driver import ENDLESS, EXAMPLE_6_6, PATIENCE, has_ended, wait_until


def call(igs, *arguments, **options):
    return subprocess.run([igs, *arguments], capture_output=True, text=True, timeout=PATIENCE, **options)


@pytest.fixture
def endless(tmp_path):
    path = tmp_path / "endless.igs"
    path.write_text(f"6 * 7\n{ENDLESS}")
    return path


def test_each_format(run_igs):
    assert run_igs("1/2 + 1/3; 2").stdout == "5/6\n2\n"
    assert r"\frac{5}{6}" in run_igs("1/2 + 1/3", "--latex").stdout
    [value] = map(json.loads, run_igs(EXAMPLE_6_6, "--json").stdout.splitlines())
    assert value["kind"] == "groebner_system" and value["seconds"] > 0


def test_messages_stay_out_of_the_json(run_igs):
    done = run_igs("%time [1, 2]", "--json")
    assert json.loads(done.stdout)["kind"] == "set" and "Wall time" in done.stderr


def test_the_first_error_ends_the_script(run_igs):
    done = run_igs("1\nnonesuch\n2")
    assert (done.returncode, done.stdout) == (1, "1\n")
    assert "nonesuch" in done.stderr and "\x1b" not in done.stderr


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["run"],
        ["run", "--json", "--latex", "-"],
        ["run", "a", "b"],
        ["walk"],
        ["install", "--user", "--sys-prefix"],
    ],
)
def test_wrong_usage(igs, arguments):
    done = call(igs, *arguments)
    assert done.returncode == 2 and "Usage" in done.stderr


@pytest.mark.parametrize(
    "path, words", [("missing.igs", "missing.igs"), (".", "cannot read"), ("/dev/zero", "at most")]
)
def test_a_file_that_is_no_script(igs, tmp_path, path, words):
    done = call(igs, "run", path, cwd=tmp_path)
    assert done.returncode == 1 and words in done.stderr


@pytest.mark.parametrize("limit, words", [("%timeout 0.2", "time limit"), ("%memory 20 MiB", "memory limit")])
def test_limits_apply_to_scripts(run_igs, limit, words):
    done = run_igs(f"{limit}\n{ENDLESS}")
    assert done.returncode == 1 and words in done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")
def test_an_allocation_that_fails_is_a_clear_error(igs, endless):
    with psutil.Popen([igs, "run", endless], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as script:
        script.stdout.readline()
        [worker] = script.children()
        wait_until(lambda: worker.cpu_times().user > 0.2)
        worker.rlimit(resource.RLIMIT_DATA, (1, 1))
        assert "MemoryError: the computation ran out of memory" in script.stderr.read()
    assert script.returncode == 1


@pytest.mark.parametrize("cause", [signal.SIGABRT, signal.SIGILL, signal.SIGKILL])
def test_a_crash_is_a_clear_error(igs, endless, cause):
    with psutil.Popen([igs, "run", endless], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as script:
        assert script.stdout.readline() == "42\n"
        script.children()[0].send_signal(cause)
        assert script.stderr.read().startswith(("InternalError: ", "WorkerKilled: "))
    assert script.returncode == 1


def test_the_worker_ends_with_a_killed_script(igs, endless):
    with psutil.Popen([igs, "run", endless], stdout=subprocess.PIPE) as script:
        script.stdout.readline()
        [worker] = script.children()
        script.kill()
    wait_until(lambda: has_ended(worker))


def test_a_closed_pipe_ends_the_script(igs, endless):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([igs, "run", endless], stdout=writer, stderr=subprocess.PIPE, text=True, timeout=PATIENCE)
    os.close(writer)
    assert done.returncode == 1 and "cannot write" in done.stderr


def test_progress_shows_on_a_terminal_only(igs, run_igs, endless):
    def heed_interrupts():
        # Tests started as a background job inherit an ignored SIGINT.
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    env = {**os.environ, "TERM": "xterm"}
    with pexpect.spawn(str(igs), ["run", str(endless)], env=env, preexec_fn=heed_interrupts) as terminal:
        terminal.expect(r"Running for [\d.]+ s", timeout=PATIENCE)
        terminal.sendintr()
        terminal.expect(pexpect.EOF, timeout=PATIENCE)
    assert terminal.signalstatus == signal.SIGINT
    assert "Running" not in run_igs(f"%timeout 1.5\n{ENDLESS}").stderr


@pytest.mark.parametrize(
    "arguments, variable, folder",
    [
        ([], "JUPYTER_DATA_DIR", "."),
        (["--user"], "XDG_DATA_HOME", "jupyter"),
        (["--user"], "HOME", ".local/share/jupyter"),
        (["--sys-prefix"], "VIRTUAL_ENV", "share/jupyter"),
        (["--prefix", "a b"], "UNUSED", "a b/share/jupyter"),
    ],
)
def test_install_writes_the_kernelspec(igs, tmp_path, arguments, variable, folder):
    for _ in range(2):
        assert call(igs, "install", *arguments, env={variable: str(tmp_path)}, cwd=tmp_path).returncode == 0
    spec = tmp_path / folder / "kernels/igs"
    program, *rest = json.loads((spec / "kernel.json").read_text(encoding="utf-8"))["argv"]
    assert Path(program).samefile(igs) and rest == ["kernel", "{connection_file}"]
    assert (spec / "logo-64x64.png").read_bytes().startswith(b"\x89PNG")


def test_install_says_where_it_could_not_write(igs, tmp_path):
    (tmp_path / "share").touch()
    done = call(igs, "install", "--prefix", tmp_path)
    assert done.returncode == 1 and str(tmp_path) in done.stderr
