"""The parts of `optimize` and `tradeoff`: propose plans on the model, try them in SUMO, learn, and choose."""
