from survlib.documents.contents import Contents
from survlib.documents.formats.files import separate_files
from survlib.documents.formats.html import render_html
from survlib.documents.formats.trace import TRACE_FILE, trace_csv
from survlib.documents.layout.document import assemble
from survlib.files import sha256
from survlib.outputs.part import Part
from survlib.pipeline.planning import inputs, software
from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.gathering import all_accounts, all_results, from_folder
from survlib.pipeline.work.packing import unpack_images
from survlib.pipeline.work.task import Task, changed_during_the_run
from survlib.tables import fonts
from survlib.wording.language import writing_in


def gather(task: Task) -> Contents:
    study, logo, slugs = task.file.study, inputs.logo(task.file), task.plan.slugs
    if logo and sha256(logo) not in task.plan.hashes("logo").values():
        raise changed_during_the_run("The logo")
    accounts, of_the_strategy, parts = all_accounts(task), task.inputs("figures", name=""), {}
    for name, results in all_results(task).items():
        boundaries = filter(None, (from_folder(slugs[name], members) for members in of_the_strategy))
        images = unpack_images([*task.inputs("figures", name=name), *boundaries])
        parts[name] = Part(name, slugs[name], results, images, accounts.get(name))
    versions = {name: task.plan.versions[name] for name in software.CITED}
    return Contents(
        study, parts, versions, logo, unpack_images(of_the_strategy), task.trial, bool(task.file.flags.cutoff)
    )


def build(task: Task) -> Members:
    language, overrides = task.job.arguments["language"], inputs.template_overrides(task.file)
    if {name: sha256(content) for name, content in overrides.items()} != task.plan.hashes("template"):
        raise changed_during_the_run("A template")
    with writing_in(language, task.file.study.decimal):
        document = assemble(gather(task))
        templates = {name: content.decode() for name, content in overrides.items()}
        page = render_html(document, templates)
        paged = render_html(document, templates, paged=True) if "pdf" in task.plan.formats else ""
        members = {f"report-{language}.html": page.encode()} | separate_files(document)
        members[TRACE_FILE] = trace_csv(document)
    # The PDF would leave these blank, and two arms could then bear the same name.
    lacking = "".join(fonts.unprintable(paged))
    paged = paged.translate({ord(character): f"[U+{ord(character):04X}]" for character in lacking})
    return members | {"paged": paged.encode(), "unprintable.txt": lacking.encode()}
