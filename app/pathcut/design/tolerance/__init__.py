"""Groups of like units whose outputs add up: tolerances, ladders, and the synthesis of a group."""
