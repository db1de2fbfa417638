"""The questions that rest on sizing: returns, trade-offs, what-ifs and how sure they are."""
