"""Two stations of discrete parts, solved exactly as a Markov chain. `pair.PartsPair` is the evaluator."""
