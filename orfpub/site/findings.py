"""The sentence that opens each block of the quality page. `orfpub check` prints the same ones."""

from collections.abc import Callable
from typing import Any

from orfpub.formats.json_file import Json
from orfpub.products.publication import Publication
from orfpub.site.messages import Messages
from orfpub.site.numbers import brief, grouped

# A message's key within its block, and the values for its blanks.
Sentence = tuple[str, dict[str, Any]]


def findings(publication: Publication, t: Messages) -> dict[str, str]:
    """Plain sentences by block, in the order of the page."""
    quality, frame = publication.quality, publication.frame
    separator = t.text("site.thousands_separator")
    common = {
        "id": frame["id"],
        "source": frame["source_frame"],
        "used": frame["stations_used"],
        "published": frame["stations_published"],
    }
    unavailable = {
        "stability": quality["stability"]["unavailable"],
        "suspects": quality["suspects"]["horizontal"]["unavailable"],
        "model": quality["model"]["unavailable"]
        or quality["model"]["cross_validation"]["unavailable"],
    }
    blocks: dict[str, Callable[[], Sentence]] = {
        "strategies": lambda: _strategies(quality["strategies"], t),
        "variants": lambda: _variants(quality["variants"]),
        "stability": lambda: _stability(quality["stability"]),
        "suspects": lambda: _suspects(quality["suspects"]),
        "model": lambda: _model(quality["model"]["cross_validation"]),
        "speeds": lambda: _speeds(frame["statistics_mm_yr"]),
        "left_out": lambda: _counted(frame["stations_published"] - frame["stations_used"]),
    }
    sentences = {}
    for block, sentence in blocks.items():
        if reason := unavailable.get(block):
            sentences[block] = t.text(
                "quality.not_computed", reason=t.text(f"quality.reason.{reason}")
            )
            continue
        key, values = sentence()
        shown = {
            name: grouped(value, separator) if isinstance(value, int) else value
            for name, value in {**common, **values}.items()
        }
        sentences[block] = t.text(f"quality.{block}.{key}", **shown)
    return sentences


def _strategies(strategies: list[Json], t: Messages) -> Sentence:
    *others, own = (entry for entry in strategies if not entry["unavailable"])
    values = {"own": brief(own["rms_speed_mm_yr"])}
    if not others:
        return "finding_alone", values
    rival = min(others, key=lambda entry: entry["rms_speed_mm_yr"])
    name = rival["frame"] or t.text(f"quality.strategies.name.{rival['strategy']}")
    return "finding", {**values, "rival": name, "other": brief(rival["rms_speed_mm_yr"])}


def _variants(variants: list[Json]) -> Sentence:
    differences = [
        variant["largest_difference_mm_yr"]
        for variant in variants
        if not variant["unavailable"] and not variant["published"]
    ]
    if not differences:
        return "finding_none", {}
    return "finding", {
        direction: brief(max(difference[direction] for difference in differences))
        for direction in ("horizontal", "vertical")
    }


def _stability(stability: Json) -> Sentence:
    sigma = stability["jackknife"]["ground_sigma_mm_yr"]
    return "finding", {
        "typical": brief(sigma["horizontal_rms"]),
        "most": brief(sigma["horizontal_max"]),
    }


def _suspects(suspects: Json) -> Sentence:
    lists = (suspects[direction].get("stations", []) for direction in ("horizontal", "vertical"))
    return _counted(len({station["code"] for stations in lists for station in stations}))


def _model(validation: Json) -> Sentence:
    # A millimetre a year is a centimetre in ten years.
    rms = brief(validation["horizontal"]["rms_mm_yr"])
    return "finding", {"rms": rms, "decade": rms}


def _speeds(statistics: Json) -> Sentence:
    before, after = (brief(statistics[key]["speed"]["median"]) for key in ("source", "orf"))
    return "finding", {"before": before, "after": after}


def _counted(count: int) -> Sentence:
    return ("finding" if count else "finding_none"), {"count": count}
