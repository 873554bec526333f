"""Compares a whole suite: two folders, a rules file, and a new baseline."""
