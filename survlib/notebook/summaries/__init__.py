"""What each kind of result has to say. Importing the topics registers their results with `summarise`."""

from importlib import import_module
from pkgutil import iter_modules

for topic in iter_modules(__path__):
    import_module(f"{__name__}.{topic.name}")
