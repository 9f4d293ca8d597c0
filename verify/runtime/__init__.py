"""Running a user's code: in other processes, and with its line to blame."""
