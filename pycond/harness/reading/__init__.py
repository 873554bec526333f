"""Cuts text into lines of numbers, logicals and words. It never refuses prose."""
