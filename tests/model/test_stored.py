"""A JSON file that would fill the memory is refused before it is parsed."""

import pytest

from sumo_lwre.model.errors import InputError
from sumo_lwre.model.stored import Stored, read_stored


class Rows(Stored):
    format_version: int
    rows: list[list[float]]


@pytest.mark.parametrize(
    ("head", "row", "count", "message"),
    [
        ('"type": "a map"', "[13.40495, 52.52001]", 150_000, "it has no format_version"),
        ('"format_version": 1', "[]", 150_000, "more lists and values than"),
        ('"format_version": 1', "0", 600_000, "more lists and values than"),
        ('"format_version": 1', "{}", 20_000, "it has 20,000 faults"),
    ],
)
def test_a_bulky_file_of_another_kind_is_refused(tmp_path, head, row, count, message):
    (tmp_path / "x.json").write_text(f'{{{head}, "rows": [{",".join([row] * count)}]}}')
    with pytest.raises(InputError, match=message):
        read_stored(tmp_path / "x.json", Rows, kind="plan")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-be"])
def test_a_large_file_of_ours_is_read(tmp_path, encoding):
    text = f'{{"rows": [{",".join(["[12.0,3.0,22.0,3.0]"] * 130_000)}], "format_version": 1}}'
    (tmp_path / "x.json").write_text(text, encoding=encoding)
    assert len(read_stored(tmp_path / "x.json", Rows, kind="plan").rows) == 130_000
