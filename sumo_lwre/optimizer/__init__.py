"""The optimiser's loop: propose, simulate, correct the model, select."""
