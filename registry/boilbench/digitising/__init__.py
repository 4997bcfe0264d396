"""From a figure in a PDF or an image to points in the units of its axes."""
