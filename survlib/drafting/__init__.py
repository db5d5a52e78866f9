"""`survlib init`: open a data file, let each kind of endpoint draft its analyses, ask, and write the study file."""
