"""A real kernel behind jupyter_client, with helpers that check the protocol's framing as they go."""

import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import psutil
from jupyter_client import KernelManager

ROOT = Path(__file__).resolve().parent.parent
# Only to end a hang. The unoptimised igs-rust can take minutes to start.
PATIENCE = 500
EXAMPLE_6_6 = (ROOT / "scripts/example-6-6.igs").read_text(encoding="utf-8")
ENDLESS = (ROOT / "tests/endless.igs").read_text(encoding="utf-8")


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return found


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@dataclass
class Exchange:
    """The content of a reply, and the IOPub messages between `busy` and `idle`."""

    reply: dict
    published: list

    @property
    def kinds(self):
        return [message["msg_type"] for message in self.published]

    def contents(self, kind):
        return [message["content"] for message in self.published if message["msg_type"] == kind]

    @property
    def texts(self):
        return [content["data"]["text/plain"] for content in self.contents("execute_result")]

    @property
    def printed(self):
        return "".join(content["text"] for content in self.contents("stream"))


class Kernel:
    def __init__(self, manager, client):
        self.manager, self.client = manager, client

    @property
    def process(self):
        return psutil.Process(self.manager.provisioner.pid)

    def worker(self):
        """The one child of the kernel, once any killed one has been reaped."""
        return wait_until(lambda: len(children := self.process.children()) == 1 and children[0])

    def send(self, kind, content=None, channel="shell"):
        message = self.client.session.msg(kind, content)
        getattr(self.client, f"{channel}_channel").send(message)
        return message["header"]["msg_id"]

    def published(self, request):
        """Yields what a request publishes, up to its `idle`."""
        while True:
            message = self.client.get_iopub_msg(timeout=PATIENCE)
            assert message["metadata"] == {}
            if message["parent_header"].get("msg_id") == request:
                if message["content"].get("execution_state") == "idle":
                    return
                yield message

    def wait_for(self, request, kind):
        return next(message for message in self.published(request) if message["msg_type"] == kind)

    def reply(self, request, channel="shell"):
        while True:
            message = getattr(self.client, f"get_{channel}_msg")(timeout=PATIENCE)
            # Waiting for a kernel to start leaves spare replies behind.
            if message["parent_header"]["msg_id"] == request or message["msg_type"] != "kernel_info_reply":
                assert message["parent_header"]["msg_id"] == request
                assert message["metadata"] == {}
                assert "status" in message["content"]
                return message["content"]

    def finish(self, request, channel="shell"):
        busy, *published = self.published(request)
        assert busy["content"] == {"execution_state": "busy"}
        assert all(message["msg_type"] != "status" for message in published)
        return Exchange(self.reply(request, channel), published)

    def ask(self, kind, content=None, channel="shell"):
        return self.finish(self.send(kind, content, channel), channel)

    def run(self, code, **options):
        return self.finish(self.client.execute(code, **options))

    def value(self, code):
        """The plain text of a cell's one value."""
        done = self.run(code)
        assert done.reply["status"] == "ok", done.reply
        return done.texts[-1]

    def start_endless(self, before="", code=ENDLESS):
        """Starts a cell that never ends, and returns its request's id once it shows progress."""
        request = self.client.execute(before + code)
        self.wait_for(request, "display_data")
        return request


@contextmanager
def start_kernel(name="igs", manager=None, **launch):
    manager = manager or KernelManager(kernel_name=name)
    manager.start_kernel(**launch)
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(timeout=PATIENCE)
        yield Kernel(manager, client)
    finally:
        client.stop_channels()
        if manager.has_kernel:
            manager.shutdown_kernel()
