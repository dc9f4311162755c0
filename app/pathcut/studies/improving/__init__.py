"""An improvement in words, tables, graphs and formulas."""
