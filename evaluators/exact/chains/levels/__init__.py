"""The general solver, which reduces the chain level by level.

rates       builds the transitions out of one level
sojourn     has the one matrix inversion that all the rest is built on
boundaries  reduces the levels at the buffer's ends, where machines wait
stretches   reduces runs of the alike levels between them
solver      finds the long-run averages
states      finds the probability of every state
"""
