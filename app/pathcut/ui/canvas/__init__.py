"""The drawing surface and its gestures."""
