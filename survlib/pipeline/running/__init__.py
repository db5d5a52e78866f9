"""What surrounds the jobs of a run: what was asked for, the folders that it holds, its progress and its end."""
