"""Step 1: from files, of whatever format, to rows of cells."""
