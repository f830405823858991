"""Signal timing for SUMO: least delay under emission caps."""
