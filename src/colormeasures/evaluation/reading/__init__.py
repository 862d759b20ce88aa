"""A user's table to named columns of numbers, or to a message that names the cause."""
