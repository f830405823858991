"""A checked scenario and its routes to the traffic model, and a plan to what SUMO reads."""
