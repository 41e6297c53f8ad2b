"""The static site, built from the saved notebooks and the docs."""
