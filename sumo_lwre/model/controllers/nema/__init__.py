"""NEMA controllers: two rings of phases that run side by side, and cross the barrier together."""
