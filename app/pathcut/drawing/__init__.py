"""Layout, link routing and symbols as plain shapes."""
