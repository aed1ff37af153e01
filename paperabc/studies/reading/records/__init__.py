"""Step 3: from the runs in files to a study's records, with their problems and optima."""
