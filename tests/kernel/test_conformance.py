"""Jupyter's own test suite for kernels."""

import jupyter_kernel_test
import pytest


@pytest.mark.usefixtures("kernelspec")
class TestConformance(jupyter_kernel_test.KernelTests):
    kernel_name = language_name = "igs"
    file_extension = ".igs"
    completion_samples = [{"text": "groeb", "matches": {"groebner"}}]
    complete_code_samples = ["1", "vars x\nx^2", "[1, 2)"]
    incomplete_code_samples = ["{x = 1,", "igs("]
    invalid_code_samples = ["1 + * 2"]
    code_generate_error = "nonesuch"
    code_execute_result = [{"code": "1/2 + 1/3", "result": "5/6"}, {"code": "[1, 2] + (0, 1]", "result": "(1, 3]"}]
    code_history_pattern = "1/2*"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "groebner"

    # The notation has no statement that prints, pages, displays or clears.
    test_execute_stdout = test_execute_stderr = test_pager = test_display_data = test_clear_output = None
