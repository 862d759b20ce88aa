"""How the averages are computed. The public modules say what they are."""
