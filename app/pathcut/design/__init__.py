"""From "what is P?" to "what should I build?"."""
