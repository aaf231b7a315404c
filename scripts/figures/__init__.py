"""The figures of the method pages."""
