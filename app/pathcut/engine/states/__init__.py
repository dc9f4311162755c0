"""State models: generating their Markov chains, and solving those."""
