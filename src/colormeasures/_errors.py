"""The one error that is the user's to mend."""

NEEDS_WSL = "on Windows the workflow needs WSL: run it in a Linux shell there"


class InputError(ValueError):
    """An argument, a table or a name that cannot be used. The message gives the cause.

    The command prints it as one line. Any other error is a fault of ours, and keeps its traceback.
    """
