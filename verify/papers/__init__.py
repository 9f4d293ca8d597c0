"""One folder for each paper. Every module at the top of a folder may declare statements."""
