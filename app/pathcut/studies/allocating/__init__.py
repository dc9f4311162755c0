"""The answer and the working of optimal redundancy."""
