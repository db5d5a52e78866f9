"""From bytes to letters: the encoding, the code page, and the one spelling in which text is compared."""
