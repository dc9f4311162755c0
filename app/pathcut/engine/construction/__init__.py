"""From the logic graph to a decision diagram: simplify, split into modules, solve each, join."""
