"""Streets that are already a SUMO network, or that become one straight from a map."""
