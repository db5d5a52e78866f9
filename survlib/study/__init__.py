"""The study file: its keys, and reading it with errors that name the line."""

from survlib.study.keys.analysis import Analysis
from survlib.study.keys.fields import Text, text_in
from survlib.study.keys.simulation import Simulation
from survlib.study.keys.source import Source
from survlib.study.keys.study import Study
from survlib.study.loading import StudyFile, load_study

__all__ = ["Analysis", "Simulation", "Source", "Study", "StudyFile", "Text", "load_study", "text_in"]
