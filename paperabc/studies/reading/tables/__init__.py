"""Step 2: from rows of cells to runs, by what the headings and labels say."""
