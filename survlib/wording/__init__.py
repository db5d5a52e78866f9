"""The languages, and the forms of numbers and names in each."""
