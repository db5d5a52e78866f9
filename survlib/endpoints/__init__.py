"""A folder for each kind of endpoint. `kind` says what one must offer, and `kinds` lists them."""
