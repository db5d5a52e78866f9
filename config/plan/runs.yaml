# The runs of `survlib demo --example plan`, in order, each with its flags. `out` is a folder within the demo's.
- {look: interim_1, cutoff: 2023-06-30, blinded: true, out: open}
- {cutoff: 2023-09-30, blinded: true, out: open}
- {look: interim_1, cutoff: 2023-06-30}
- {look: interim_2, cutoff: 2023-12-31}
- {look: final, cutoff: 2024-06-30}
