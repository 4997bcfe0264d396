"""Plots in images: their frames, ticks and markers, in pixels from the top left corner."""
