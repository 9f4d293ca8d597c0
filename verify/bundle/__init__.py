"""The folder that a reviewer is handed: a page, the evidence, and a checker for it."""
