"""From a study to its jobs, each named by a hash of all that it depends on."""
