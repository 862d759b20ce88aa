"""Predictions against an experiment: the measures, their intervals and tests, and a ranking."""
