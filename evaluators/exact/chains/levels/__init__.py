"""The general solver, which reduces the chain level by level.

rates       the transitions out of one level
sojourn     the one matrix inversion that all the rest is built on
boundaries  the levels at the buffer's ends, where machines wait
stretches   runs of the alike levels between them
solver      the long-run averages
states      the probability of every state
"""
