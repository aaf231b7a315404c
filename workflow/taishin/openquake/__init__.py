"""Whole jobs of the OpenQuake engine as studies. OpenQuake itself is never imported here."""
