"""How results are stored and shown."""
