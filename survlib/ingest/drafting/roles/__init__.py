"""Which column plays which part. Each module settles one part on evidence, or asks. A new guess goes here."""
