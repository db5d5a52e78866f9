from survlib.documents.formats.word import render_word
from survlib.documents.layout.document import assemble
from survlib.pipeline.stages.html import gather
from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.task import Task
from survlib.wording.language import writing_in


def build(task: Task) -> Members:
    language = task.job.arguments["language"]
    with writing_in(language, task.file.study.decimal):
        return {f"report-{language}.docx": render_word(assemble(gather(task)))}
