# What `survlib demo --example outcomes` runs.
- {look: final}
