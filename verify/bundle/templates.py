"""Filling in the templates of this folder. Every value is escaped."""

from importlib import resources

import jinja2


def rendered(template: str, **values: object) -> str:
    source = (resources.files("verify.bundle") / template).read_text("utf-8")
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string(source).render(**values)
