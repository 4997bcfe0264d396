"""Figures drawn by Matplotlib and then spoilt as a scanner would, with their true pixels."""

import io

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from boilbench.digitising.geometry import Box


class Drawing:
    def __init__(self, rows=1, columns=1, dpi=150):
        self.figure = Figure((4.5 * columns, 3.5 * rows), dpi, layout="constrained")
        FigureCanvasAgg(self.figure)
        self.panels = self.figure.subplots(rows, columns, squeeze=False).ravel()
        self.axes = self.panels[0]
        self.skew = 0.0

    def image(self, skew=0.0, scanned=False):
        self.skew = skew
        self.figure.canvas.draw()
        picture = Image.fromarray(np.array(self.figure.canvas.buffer_rgba())).convert("RGB")
        picture = picture.rotate(skew, Image.Resampling.BICUBIC, fillcolor="white")
        if scanned:
            noise = np.random.default_rng(0).normal(0, 5, (picture.height, picture.width, 1))
            grey = (0.93 * np.array(picture) + noise).clip(0, 255).astype(np.uint8)
            Image.fromarray(grey).save(file := io.BytesIO(), "jpeg", quality=65)
            picture = Image.open(file)
        return np.array(picture)

    def pixels(self, points, transform=None):
        """Where data lie in the last image."""
        middle = self.figure.bbox.size / 2
        x, y = ((transform or self.axes.transData).transform(points) - middle).T
        cos, sin = np.cos(np.radians(self.skew)), np.sin(np.radians(self.skew))
        return np.column_stack([x * cos - y * sin, -x * sin - y * cos]) + middle

    def frame(self, axes=None):
        sides = [(0, 0.5), (0.5, 1), (1, 0.5), (0.5, 0)]
        left, top, right, bottom = self.pixels(sides, (axes or self.axes).transAxes)
        return Box(left[0], top[1], right[0], bottom[1])


@pytest.fixture
def draw():
    return Drawing
