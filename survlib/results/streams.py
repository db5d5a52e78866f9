"""Random streams that depend on the seed and on their own name, and on nothing else."""

import hashlib
import json

import numpy as np


def stream(seed: int, *name: object) -> np.random.Generator:
    digest = hashlib.sha256(json.dumps([seed, *name]).encode()).digest()
    return np.random.default_rng(int.from_bytes(digest, "big"))
