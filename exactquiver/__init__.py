"""Exact semistability of quiver representations, with a certificate for every answer.

The names in `__all__` are the public interface; docs/api.md describes them. Each loads its module on first use, which
keeps the start of the command short.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .version import __version__ as __version__

if TYPE_CHECKING:
    from .checker import CertificateError, CertificateLimitError, Statement
    from .display.plots import plot
    from .display.supplement import write_supplement
    from .entries.elements import FieldElement
    from .entries.fields import Field
    from .entries.floats import rationalize
    from .entries.gaussian import GaussianRational
    from .entries.matrix import Matrix
    from .errors import ExactQuiverError, InputError, InputWarning, LimitError, MissingExtraError
    from .families.family import Family
    from .io.certificates import verify
    from .io.gap import to_gap
    from .io.matrix_files import load_matrices, load_meataxe
    from .io.problem_file import Problem, load
    from .io.sage import from_sage, to_sage
    from .persistence.module import PersistenceModule
    from .problems.brascamp_lieb import brascamp_lieb
    from .problems.capacity import brascamp_lieb_constant, capacity
    from .problems.cone import brascamp_lieb_polytope, king_cone, subdimension_polytope
    from .problems.cross_check import cross_check
    from .problems.decomposition import decomposition
    from .problems.extensions import ext
    from .problems.flow import FlowInstance
    from .problems.harder_narasimhan import harder_narasimhan
    from .problems.homomorphisms import canonical_weight, endomorphism_algebra, euler_form, hom, isomorphism
    from .problems.jordan_holder import fine_dm, jordan_holder
    from .problems.king import king_maximizers, semistability, slope_semistability
    from .problems.local_quiver import local_quiver
    from .problems.matrix_spaces import coarse_dm, nc_rank
    from .problems.null_cone import null_cone
    from .problems.pattern import dulmage_mendelsohn
    from .problems.pencils import kronecker_form
    from .problems.programs import BranchingProgram, trace_program
    from .problems.result import Result
    from .problems.scaling import NotScalableError, scale, scale_operator
    from .problems.sinkhorn import CompletelyPositiveMap, sinkhorn, sinkhorn_bound
    from .problems.skyscraper import skyscraper
    from .problems.stability import radical_filtration, s_equivalence, slope_stability, socle_filtration, stability
    from .quivers.algebras.algebra import Algebra
    from .quivers.morphism import Morphism
    from .quivers.quiver import Quiver
    from .quivers.representation import Representation
    from .quivers.subrepresentation import Subrepresentation
    from .quivers.weight import Weight

_HOMES = {
    "checker": "CertificateError CertificateLimitError Statement",
    "display.plots": "plot",
    "display.supplement": "write_supplement",
    "entries.elements": "FieldElement",
    "entries.fields": "Field",
    "entries.floats": "rationalize",
    "entries.gaussian": "GaussianRational",
    "entries.matrix": "Matrix",
    "errors": "ExactQuiverError InputError InputWarning LimitError MissingExtraError",
    "families.family": "Family",
    "io.certificates": "verify",
    "io.gap": "to_gap",
    "io.matrix_files": "load_matrices load_meataxe",
    "io.problem_file": "Problem load",
    "io.sage": "from_sage to_sage",
    "persistence.module": "PersistenceModule",
    "problems.brascamp_lieb": "brascamp_lieb",
    "problems.capacity": "brascamp_lieb_constant capacity",
    "problems.cone": "brascamp_lieb_polytope king_cone subdimension_polytope",
    "problems.cross_check": "cross_check",
    "problems.decomposition": "decomposition",
    "problems.extensions": "ext",
    "problems.flow": "FlowInstance",
    "problems.harder_narasimhan": "harder_narasimhan",
    "problems.homomorphisms": "canonical_weight endomorphism_algebra euler_form hom isomorphism",
    "problems.jordan_holder": "fine_dm jordan_holder",
    "problems.king": "king_maximizers semistability slope_semistability",
    "problems.local_quiver": "local_quiver",
    "problems.matrix_spaces": "coarse_dm nc_rank",
    "problems.null_cone": "null_cone",
    "problems.pattern": "dulmage_mendelsohn",
    "problems.pencils": "kronecker_form",
    "problems.programs": "BranchingProgram trace_program",
    "problems.result": "Result",
    "problems.scaling": "NotScalableError scale scale_operator",
    "problems.sinkhorn": "CompletelyPositiveMap sinkhorn sinkhorn_bound",
    "problems.skyscraper": "skyscraper",
    "problems.stability": "radical_filtration s_equivalence slope_stability socle_filtration stability",
    "quivers.algebras.algebra": "Algebra",
    "quivers.morphism": "Morphism",
    "quivers.quiver": "Quiver",
    "quivers.representation": "Representation",
    "quivers.subrepresentation": "Subrepresentation",
    "quivers.weight": "Weight",
}

__all__ = [
    "Algebra",
    "BranchingProgram",
    "CertificateError",
    "CertificateLimitError",
    "CompletelyPositiveMap",
    "ExactQuiverError",
    "Family",
    "Field",
    "FieldElement",
    "FlowInstance",
    "GaussianRational",
    "InputError",
    "InputWarning",
    "LimitError",
    "Matrix",
    "MissingExtraError",
    "Morphism",
    "NotScalableError",
    "PersistenceModule",
    "Problem",
    "Quiver",
    "Representation",
    "Result",
    "Statement",
    "Subrepresentation",
    "Weight",
    "brascamp_lieb",
    "brascamp_lieb_constant",
    "brascamp_lieb_polytope",
    "canonical_weight",
    "capacity",
    "coarse_dm",
    "cross_check",
    "decomposition",
    "dulmage_mendelsohn",
    "endomorphism_algebra",
    "euler_form",
    "ext",
    "fine_dm",
    "from_sage",
    "harder_narasimhan",
    "hom",
    "isomorphism",
    "jordan_holder",
    "king_cone",
    "king_maximizers",
    "kronecker_form",
    "load",
    "load_matrices",
    "load_meataxe",
    "local_quiver",
    "nc_rank",
    "null_cone",
    "plot",
    "radical_filtration",
    "rationalize",
    "s_equivalence",
    "scale",
    "scale_operator",
    "semistability",
    "sinkhorn",
    "sinkhorn_bound",
    "skyscraper",
    "slope_semistability",
    "slope_stability",
    "socle_filtration",
    "stability",
    "subdimension_polytope",
    "to_gap",
    "to_sage",
    "trace_program",
    "verify",
    "write_supplement",
]


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names.split():
            value = globals()[name] = getattr(import_module(f".{home}", __name__), name)
            return value
    raise AttributeError(f"module 'exactquiver' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
