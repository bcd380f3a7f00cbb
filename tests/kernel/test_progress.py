"""A long computation shows one updating display, and none of it is saved."""

import pytest
from nbclient import NotebookClient

from kernel_driver import ENDLESS
from lab import notebook_of


def test_progress_is_one_display_that_updates(kernel):
    request = kernel.client.execute(ENDLESS)
    shown = [kernel.wait_for(request, kind)["content"] for kind in ("display_data", *["update_display_data"] * 2)]
    kernel.manager.interrupt_kernel()
    assert len({content["transient"]["display_id"] for content in shown}) == 1
    assert len({content["data"]["text/plain"] for content in shown}) == 3
    assert [message["msg_type"] for message in kernel.published(request)][-2:] == ["clear_output", "error"]


@pytest.mark.parametrize("before, kept", [("", []), ("6 * 7\n%time a = 1\n", ["execute_result", "stream"])])
def test_progress_leaves_nothing_in_the_saved_notebook(kernelspec, before, kept):
    notebook = notebook_of([f"{before}%timeout 3\n{ENDLESS}"])
    NotebookClient(notebook, allow_errors=True).execute()
    assert [output.output_type for output in notebook.cells[0].outputs] == [*kept, "error"]
