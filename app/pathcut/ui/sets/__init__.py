"""The tables of minimal paths and cuts: their pages, filters and export."""
