"""Which sheet holds which table, and where its header is."""
