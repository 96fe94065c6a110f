"""The ground nearest to each station: its Voronoi cell on the sphere, cut off at a radius."""

from itertools import count, product

import numpy as np
from scipy.spatial import ConvexHull, KDTree

from orfpub.geodesy.arrays import Floats, Ints
from orfpub.geodesy.ellipsoid import MEAN_RADIUS_KM, arc_km, unit_vectors

# Stations this close count as one place. Rounding would swamp a much smaller cell.
_SAME_PLACE_KM = 0.01
_LATTICE = np.array([point for point in product((-1.0, 0.0, 1.0), repeat=3) if any(point)])


def nearest_area_km2(lon_deg: Floats, lat_deg: Floats, radius_km: float) -> Floats:
    """The ground within the radius that is nearer to each station than to any other.

    Stations at one place share its ground equally. The radius may be up to 3,000 km.
    """
    places, place_of = _places(lon_deg, lat_deg)
    area_km2, _ = _cells(places, radius_km)
    return np.asarray((area_km2 / np.bincount(place_of))[place_of])


def area_changes_km2(
    lon_deg: Floats, lat_deg: Floats, radius_km: float
) -> tuple[Ints, Ints, Floats]:
    """How the areas change when each station in turn is left out.

    The three arrays list the station left out, a station whose area changes, and by how much.
    Ground passes only to neighbours, so places that share no neighbour are left out together,
    and a few diagrams answer for all stations.
    """
    places, place_of = _places(lon_deg, lat_deg)
    area_km2, edges = _cells(places, radius_km)
    members: list[list[int]] = [[] for _ in places]
    for station, place in enumerate(place_of.tolist()):
        members[place].append(station)
    sharing = np.bincount(place_of)
    share_km2 = area_km2 / sharing

    changes = [
        (gone, other, -share if other == gone else share / (len(group) - 1))
        for group, share in zip(members, share_km2.tolist(), strict=True)
        for gone, other in product(group, group)
    ]
    edges = edges[sharing[edges[:, 0]] == 1]
    turn = _turns(edges, len(places))
    for current in range(turn.max() + 1):
        kept = turn != current
        gain_km2 = np.zeros(len(places))
        gain_km2[kept] = (_cells(places[kept], radius_km)[0] - area_km2[kept]) / sharing[kept]
        for gone, heir in edges[turn[edges[:, 0]] == current].tolist():
            changes += [(members[gone][0], other, gain_km2[heir]) for other in members[heir]]
    left_out, changed, change_km2 = zip(*changes, strict=True)
    return np.array(left_out), np.array(changed), np.array(change_km2)


def _places(lon_deg: Floats, lat_deg: Floats) -> tuple[Floats, Ints]:
    """The distinct places as unit vectors, and the place of each station."""
    points, point_of = np.unique(unit_vectors(lon_deg, lat_deg), axis=0, return_inverse=True)
    pairs = KDTree(points).query_pairs(_SAME_PLACE_KM / MEAN_RADIUS_KM, output_type="ndarray")
    label = np.arange(len(points))
    while (label[pairs[:, 0]] != label[pairs[:, 1]]).any():
        np.minimum.at(label, pairs, label[pairs[:, ::-1]])
    chosen, place_of = np.unique(label, return_inverse=True)
    return points[chosen], place_of[point_of.ravel()]


def _cells(places: Floats, radius_km: float) -> tuple[Floats, Ints]:
    """Each place's area, and the ordered pairs of places whose cells may touch.

    The faces of the convex hull are the Delaunay triangles, and their normals the corners of the
    cells. Each side of a face spans a right triangle with that corner and the side's midpoint;
    these triangles, signed, add up to the cells.
    """
    # Points too far off to take any ground make the hull solid, however the stations lie.
    guards = _LATTICE / np.linalg.norm(_LATTICE, axis=1, keepdims=True)
    guards = guards[arc_km(KDTree(places).query(guards)[0]) > 2 * radius_km]
    points = np.vstack([places, guards])
    hull = ConvexHull(points)
    start, end, third = (np.roll(hull.simplices, -shift, axis=1).ravel() for shift in range(3))
    side = points[end] - points[start]
    inward = np.cross(points[start], side)
    facing = np.sign(np.sum(inward * (points[third] - points[start]), axis=1))
    inward *= (facing / np.linalg.norm(inward, axis=1))[:, None]
    sin_offset = np.sum(inward * np.repeat(hull.equations[:, :3], 3, axis=0), axis=1)
    half_side = np.arcsin(np.minimum(np.linalg.norm(side, axis=1) / 2, 1))
    radius = radius_km / MEAN_RADIUS_KM
    piece = _cut_triangle(half_side, np.arcsin(np.clip(sin_offset, -1, 1)), radius)
    area = np.bincount(start, piece, len(points)) + np.bincount(end, piece, len(points))
    near = (half_side < radius) & (np.maximum(start, end) < len(places))
    pairs = np.unique(np.r_[start[near], end[near]] * len(points) + np.r_[end[near], start[near]])
    edges = np.column_stack(np.divmod(pairs, len(points))).astype(np.int64)
    return area[: len(places)] * MEAN_RADIUS_KM**2, edges


def _cut_triangle(near: Floats, far: Floats, radius: float) -> Floats:
    """The area of a right spherical triangle within a radius of the corner where `near` starts.

    `near` and `far` are its legs, in radians. The area takes the sign of `far`.
    """
    room = np.sqrt(np.maximum(np.sin(radius) ** 2 - np.sin(near) ** 2, 0))
    inside = np.clip(far, *np.multiply.outer([-1, 1], np.arctan2(room, np.cos(radius))))
    triangle = 2 * np.arctan(np.tan(near / 2) * np.tan(inside / 2))
    sector = np.arctan2(np.tan(far), np.sin(near)) - np.arctan2(np.tan(inside), np.sin(near))
    return np.asarray(triangle + sector * 2 * np.sin(radius / 2) ** 2)


def _turns(edges: Ints, place_count: int) -> Ints:
    """A turn for each place that has heirs, and -1 for the rest. No two in a turn meet anywhere."""
    touched: dict[int, list[int]] = {}
    for place, heir in edges.tolist():
        touched.setdefault(place, [place]).append(heir)
    busy: list[set[int]] = [set() for _ in range(place_count)]
    turn = np.full(place_count, -1)
    for place, others in touched.items():
        taken = set().union(*(busy[other] for other in others))
        turn[place] = free = next(number for number in count() if number not in taken)
        for other in others:
            busy[other].add(free)
    return turn
