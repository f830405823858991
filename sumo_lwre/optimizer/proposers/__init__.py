"""Ways to propose a plan on the surrogate. Each is a small object that a worker calls."""
