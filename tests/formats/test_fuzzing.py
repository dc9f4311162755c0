import pytest

from support.fuzzing import TARGETS, analysed_values, is_accepted, workbook


@pytest.mark.parametrize("target", TARGETS)
def test_damaged_input_is_read_or_refused_with_a_message(target):
    assert {is_accepted(target, seed) for seed in range(30 if target in (workbook, analysed_values) else 200)} == {
        True,
        False,
    }
