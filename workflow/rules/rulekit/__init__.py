"""Code that only the rules need. Importing it, and calling it while parsing, writes nothing."""
