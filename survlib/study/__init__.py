"""The whole study file: reading it with errors that name the line, and resolving what each analysis inherits."""

from survlib.study.loading import StudyFile, load_study
from survlib.study.model import Study

__all__ = ["Study", "StudyFile", "load_study"]
