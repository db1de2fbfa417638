"""One or two stations, solved exactly: as a flow, or as a Markov chain of parts."""
