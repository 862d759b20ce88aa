"""Plots of models against experiments. Each has `draw`, which computes nothing."""
