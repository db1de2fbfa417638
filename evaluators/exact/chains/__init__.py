"""Two stations of discrete parts, solved exactly as a Markov chain.

evaluator    `PartsPair`, which picks a solver and reads its figures
assumptions  which lines have such a chain, and why not otherwise
machines     one machine's states and moves
measures     the long-run averages that both solvers return
compact/     the closed form for two single exponential machines
levels/      the general solver, level by level
"""
