"""Questions over many scenarios: sweeps, the map, validation, risk and advice."""
