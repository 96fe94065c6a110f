"""What a description sets of the site's look and wording, checked."""

from pathlib import Path

from orfpub.errors import InputError, located
from orfpub.project import Project
from orfpub.site.messages import Messages

_LOGO_TYPES = (".svg", ".png", ".jpg", ".jpeg", ".webp")


def own_messages(project: Project) -> Messages:
    with located(project.path):
        return Messages(project.description.language, project.description.site.messages)


def own_logo(project: Project) -> Path | None:
    if project.description.site.logo is None:
        return None
    path = project.folder / project.description.site.logo
    if path.suffix.lower() not in _LOGO_TYPES or not path.is_file():
        raise InputError(
            f"{project.path}: site.logo: there is no image at {path}. Give the path of a file, "
            f"relative to the description, that ends in one of {', '.join(_LOGO_TYPES)}."
        )
    return path
