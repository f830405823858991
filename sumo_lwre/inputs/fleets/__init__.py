"""`--fleet`: shares of fuels and Euro classes, and the scenario under them. The presets are TOML files here."""
