"""Scores as text, tables and plots. A user's labels stay text in each."""
