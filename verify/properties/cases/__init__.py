"""One input on plain numbers: whether it breaks a claim, and the smallest that still does."""
