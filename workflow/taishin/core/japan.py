"""The outline of Japan."""

import shapely

# A line through the sea around the islands that Japan administers. An AI model drew it.
JAPAN = shapely.Polygon(
    [
        (122.6, 23.6), (122.6, 25.2), (126.5, 27.5), (127.8, 32.5), (129.0, 34.4), (129.4, 34.85),
        (132.6, 36.6), (138.5, 42.0), (140.5, 45.7), (142.6, 45.7), (145.4, 44.45), (145.35, 43.65),
        (145.87, 43.42), (146.2, 42.5), (143.5, 35.0), (154.5, 24.0), (136.0, 20.0),
    ]
)  # fmt: skip
