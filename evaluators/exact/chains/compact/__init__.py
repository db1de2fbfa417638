"""The closed form for two single exponential machines: `roots` gives its terms, and `solver` sums them."""
