"""Every shipped notebook runs through the real kernel and gives the outputs that it was saved with."""

import nbformat
import pytest

from notebooks import NOTEBOOKS, executed, needs_rust


def comparable(outputs):
    """A PNG is drawn from the same paths as the SVG beside it, but its shading may vary with the processor."""
    return [{**output, "data": {**output.get("data", {}), "image/png": None}} for output in outputs]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_saved_outputs_are_current(kernelspec, request, path):
    if needs_rust(path):
        request.getfixturevalue("companion")
    saved, fresh = nbformat.read(path, 4), executed(path)
    assert any(cell.get("outputs") for cell in saved.cells)
    for old, new in zip(saved.cells, fresh.cells, strict=True):
        stale = f"stale output; run: python scripts/notebooks.py notebooks/{path.name}\n{old.source}"
        assert comparable(old.get("outputs", [])) == comparable(new.get("outputs", [])), stale
