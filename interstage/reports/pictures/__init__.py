"""These modules draw diagrams and charts as inline SVG. Colours and fonts come from the stylesheet, by class.

Lengths are in the units of a picture, in which the text is `svg.FONT` high, and y grows downwards.
"""
