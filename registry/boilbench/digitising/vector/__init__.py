"""Plots that a PDF holds as lines, shapes and text."""
