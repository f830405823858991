"""Priority for buses and trams, in programs that plain SUMO runs."""
