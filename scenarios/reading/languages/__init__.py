"""The words of each language, as data, and the matching of texts against them."""
