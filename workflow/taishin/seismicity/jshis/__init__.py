"""The parameter files of Japan's national seismic hazard model, as J-SHIS publishes them."""
