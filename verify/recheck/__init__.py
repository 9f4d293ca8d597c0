"""What ties a report to its evidence. Standard library only: every bundle holds a copy."""
