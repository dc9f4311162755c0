"""The windows of the design tools."""
