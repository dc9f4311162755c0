"""Reaching a required reliability: the weak part, better elements, and spares."""
