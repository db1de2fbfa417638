"""Two stations of discrete parts, solved exactly as a Markov chain.

evaluator    `PartsPair`, which picks a solver and reads its figures
assumptions  says which lines have such a chain, and why the others have none
machines     gives one machine's states and transitions
measures     names the long-run averages that both solvers return
compact/     is the closed form for two single exponential machines
levels/      is the general solver, which works level by level
"""
