"""What the comparison of two deliveries is built from, whatever the kind of endpoint.

`protocol` says what a kind's `changes` module offers. The other modules are the tools for writing one.
"""
