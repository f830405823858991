"""Following what SUMO prints."""

import io

from sumo_lwre.microsim.process import _Log


def test_a_step_line_that_a_signal_garbled_is_passed_over():
    line = b"Step #%s (1ms ~= 1000.00*RT, ~5000.00UPS, vehicles TOT 9 ACT 5 BUF 0)   \r"
    log = _Log(io.BytesIO(line % b"9800.00" + line % b"9900..00" + b"Error: the last words\n"), last_departure=0.0)
    log.thread.join()
    assert log.now == 9800
    assert log.messages.endswith(b"Error: the last words\n")
