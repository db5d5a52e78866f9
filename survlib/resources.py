"""Where the workflow, the templates and the default study are: inside an installed wheel, or in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
ROOT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parent
SNAKEFILE = ROOT / "Snakefile"
TEMPLATES = ROOT / "templates"
DEFAULT_STUDY = ROOT / "config" / "config.yaml"
EXAMPLES = {"default": DEFAULT_STUDY} | {name: ROOT / "config" / name / "study.yaml" for name in ("plan", "outcomes")}
