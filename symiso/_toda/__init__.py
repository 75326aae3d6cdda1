"""The recurrence: one site update, the sweeps made of it, and the arithmetic to run it in."""
