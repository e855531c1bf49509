"""The one place where parsers are registered, under the names that a job's `parser` key takes.

Entries are imported on use, so that parsing does not wait for what only training needs.
"""

from collections.abc import Callable, Mapping
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from amrbatch.amr.parser import Decoder, Ensemble
    from amrbatch.job.recipe import Recipe


class Registration(NamedTuple):
    recipe: str  # a `recipe.Recipe`
    decoder: str | None  # makes an AMR `Decoder` or `Ensemble` from the "decoder" entry of a model file


ENSEMBLE = "ensemble"
PARSERS = {
    "transition": Registration(
        "amrbatch.job.recipes.transition:RECIPE", "amrbatch.amr.transition.model:TransitionDecoder"
    ),
    "turbo": Registration("amrbatch.job.recipes.turbo:RECIPE", "amrbatch.amr.turbo.model:TurboDecoder"),
    "joint": Registration("amrbatch.job.recipes.joint:RECIPE", "amrbatch.amr.joint.model:JointDecoder"),
    ENSEMBLE: Registration("amrbatch.job.recipes.ensemble:RECIPE", "amrbatch.job.loading:unpack_ensemble"),
    "sdp": Registration("amrbatch.job.recipes.sdp:RECIPE", None),
    "annotator": Registration("amrbatch.job.recipes.annotator:RECIPE", None),
    "aligner": Registration("amrbatch.job.recipes.aligner:RECIPE", None),
    "custom": Registration("amrbatch.job.recipes.custom:RECIPE", None),
}
DEFAULT_PARSER = "transition"
MEMBER_PARSERS = tuple(name for name, each in PARSERS.items() if each.decoder and name != ENSEMBLE)


def recipe_of(parser: str) -> "Recipe":
    recipe: Recipe = resolve_name(PARSERS[parser].recipe)
    return recipe


def decoder_class(parser: str) -> "Callable[[Mapping[str, Any]], Decoder | Ensemble] | None":
    name = PARSERS[parser].decoder
    return None if name is None else resolve_name(name)
