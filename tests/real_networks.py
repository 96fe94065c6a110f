"""Real networks for tests, with parts of their descriptions changed."""

from dataclasses import replace

from orfpub.frame.realization import realize_network
from orfpub.network.description import Description
from orfpub.project import load_network, open_project


def real_network(real_data, name, **changes):
    """The realization of networks/NAME.yml. Each change is merged into that part."""
    project = open_project(real_data / "networks" / f"{name}.yml")
    values = project.description.model_dump(by_alias=True, exclude_unset=True)
    for key, change in changes.items():
        values[key] = {**values.get(key, {}), **change}
    project = replace(project, description=Description.model_validate(values))
    return realize_network(load_network(project)[1])
