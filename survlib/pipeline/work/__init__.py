"""What a job can reach, and the files in which jobs hand their work on."""
