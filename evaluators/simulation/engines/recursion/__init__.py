"""The fast engine for lines of parts in which nothing competes: times follow a max-plus recursion."""
