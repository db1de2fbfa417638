"""Drawings and charts as inline SVG. Their colours and fonts come from the stylesheet, by class."""
