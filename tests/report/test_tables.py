import csv
import io

import numpy as np
import pytest

from sumo_lwre.report.tables import csv_text


def read(text: str) -> list[list[str]]:
    return list(csv.reader(io.StringIO(text, newline="")))


@pytest.mark.parametrize("text", ["=1+1", "+1", "-12#0", "@SUM(A1)", " =1", "\t=1", "\r=1", "'quoted"])
def test_text_that_could_pass_for_a_formula_stays_text(text):
    assert read(csv_text([text], [[text]])) == [[f"'{text}"], [f"'{text}"]]


def test_numbers_stay_numbers_and_missing_ones_are_empty():
    row = [-3, -0.25, np.float32(1.5), np.int64(7), 1_626_766_071, True, None, float("nan")]
    assert read(csv_text(["n"], [row]))[1] == ["-3", "-0.25", "1.5", "7", "1626766071", "true", "", ""]


def test_a_separator_in_an_id_starts_no_new_cell():
    assert read(csv_text(["a"], [['x,"y"\n=1']]))[1] == ['x,"y"\n=1']
    assert next(csv.reader(csv_text(["x;=1"], []).splitlines(), delimiter=";")) == ["x;=1"]
