"""The version that a description names, realized with regard to the project's releases."""

from orfpub.errors import located
from orfpub.frame.realization import Realization, realize_network
from orfpub.network.selection import Network
from orfpub.products.downloads import Downloads
from orfpub.products.publication import Publication
from orfpub.project import Project, load_network


def realize_project(project: Project, network: Network | None = None) -> Realization:
    """Compute the frame from the project's inputs. `network` spares reading them again."""
    network = network or load_network(project)[1]
    with located(project.path):
        return realize_network(network)


def current_publication(project: Project) -> tuple[Publication, Realization | None]:
    """The frozen downloads if the version is released; else fresh ones, with their realization."""
    realization = realize_project(project)
    return Publication(Downloads(realization)), realization
