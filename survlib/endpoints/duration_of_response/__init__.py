"""How long a response lasts, among those who have one. It is described, and never tested."""
