"""Single values as people write them: times, rates, lengths and distributions, and the fields that check them."""
