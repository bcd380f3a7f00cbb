"""Start-up, round trip, memory and interrupts of the igs kernel beside ipykernel, in one run.

    .venv/bin/python benchmarks/kernel.py

$IGS names the binary; the default is the release build. The two kernels take turns, so that a
change in the machine's load falls on both.
"""

import json
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import psutil
import zmq
from jupyter_client.connect import write_connection_file
from jupyter_client.session import Session

ROOT = Path(__file__).resolve().parent.parent
STARTS, CELLS = 10, 200
IGS = os.environ.get("IGS", str(ROOT / "target/release/igs"))
# The command of each kernel, and a cell that keeps it busy until it is interrupted.
KERNELS = {
    "igs": ([IGS, "kernel"], f"%load {ROOT / 'tests/endless.igs'}"),
    "ipykernel": ([sys.executable, "-m", "ipykernel_launcher", "-f"], "while True: pass"),
}


class Client:
    """Plain sockets, because jupyter_client's waiting and polling would hide what is measured."""

    def __init__(self, context: zmq.Context[zmq.Socket[bytes]], file: str) -> None:
        self.session = Session(key=b"benchmark")
        self.shell, self.iopub = context.socket(zmq.DEALER), context.socket(zmq.SUB)
        self.iopub.subscribe(b"")
        _, ports = write_connection_file(file, ip="127.0.0.1", key=self.session.key)
        for socket, port in [(self.shell, ports["shell_port"]), (self.iopub, ports["iopub_port"])]:
            socket.reconnect_ivl, socket.rcvtimeo = 1, 60_000
            socket.connect(f"tcp://127.0.0.1:{port}")

    def wait_until_ready(self) -> None:
        self.session.send(self.shell, "kernel_info_request", {})
        self.shell.recv_multipart()
        self.iopub.recv_multipart()

    def start(self, code: str) -> bytes:
        request = self.session.msg("execute_request", {"code": code, "silent": False})
        self.session.send(self.shell, request)
        return str(request["msg_id"]).encode()

    def run(self, code: str) -> None:
        self.finish(self.start(code), "ok")

    def finish(self, request: bytes, status: str) -> None:
        """Returns once both the reply and the `idle` are in."""
        assert json.loads(self.shell.recv_multipart()[-1])["status"] == status
        while True:
            *_, parent, _, content = self.iopub.recv_multipart()
            if request in parent and b'"idle"' in content:
                return


def milliseconds(action: Callable[[], None]) -> float:
    started = time.perf_counter()
    action()
    return 1000 * (time.perf_counter() - started)


def measure(command: list[str], endless: str, folder: str) -> dict[str, float]:
    file = f"{folder}/connection.json"
    context = zmq.Context()
    client = Client(context, file)
    started = time.perf_counter()
    env = {**os.environ, "IPYTHONDIR": folder}
    kernel = subprocess.Popen([*command, file], env=env, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        client.wait_until_ready()
        figures = {"Start to first reply (ms)": 1000 * (time.perf_counter() - started)}
        client.run("1 + 1")
        figures["Start to first result (ms)"] = 1000 * (time.perf_counter() - started)
        for code in ("a = 1", "1 + 1"):
            times = [milliseconds(partial(client.run, code)) for _ in range(CELLS)]
            figures[f"Round trip of `{code}` (ms)"] = statistics.median(times)
        process = psutil.Process(kernel.pid)
        resident = sum(member.memory_info().rss for member in [process, *process.children(recursive=True)])
        figures["Resident memory, all processes (MiB)"] = resident / 2**20
        request = client.start(endless)
        time.sleep(0.5)
        started = time.perf_counter()
        kernel.send_signal(signal.SIGINT)
        client.finish(request, "error")
        return {**figures, "Interrupt to reply (ms)": 1000 * (time.perf_counter() - started)}
    finally:
        kernel.terminate()
        kernel.wait()
        context.destroy(linger=0)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        rounds = [[measure(*kernel, folder) for kernel in KERNELS.values()] for _ in range(STARTS)]
    print(f"| Median of {STARTS} starts | {' | '.join(KERNELS)} | Ratio |\n|---|--:|--:|--:|")
    for figure in rounds[0][0]:
        ours, theirs = (statistics.median(pair[side][figure] for pair in rounds) for side in (0, 1))
        print(f"| {figure} | {ours:.2f} | {theirs:.2f} | {theirs / ours:.1f} |")


if __name__ == "__main__":
    main()
