"""SUMO's files to the model, and a plan to SUMO's programs."""
