"""Each paper's protocol as data, and the reproduction that runs it and reports on it."""
