"""Projects as immutable plain data, and what can be read off their structure."""
