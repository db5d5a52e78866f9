"""Who is analysed: their number, their arms and other factors, and their one order."""
