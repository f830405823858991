"""The kinds of controller. `base.py` has the questions that each kind answers, and `kinds.py` chooses the kind."""
