"""The questions as methods of a representation, for tab completion."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..entries.aliases import WeightLike
from .homological import Homological

if TYPE_CHECKING:
    from ..problems.cone import KingCone
    from ..problems.decomposition import Decomposition
    from ..problems.harder_narasimhan import HarderNarasimhan
    from ..problems.king import KingMaximizers, Semistability
    from ..problems.null_cone import NullCone
    from ..problems.stability import SocleFiltration, Stability


class Shortcuts(Homological):
    """Each passes its options on to a function, which is imported only then."""

    def semistability(self, sigma: WeightLike, **options: Any) -> Semistability:
        """The same as `semistability(self, sigma, **options)`."""
        from ..problems.king import semistability

        return semistability(self._self, sigma, **options)

    def king_maximizers(self, sigma: WeightLike, **options: Any) -> KingMaximizers:
        """The same as `king_maximizers(self, sigma, **options)`."""
        from ..problems.king import king_maximizers

        return king_maximizers(self._self, sigma, **options)

    def harder_narasimhan(self, sigma: WeightLike, tau: WeightLike | None = None, **options: Any) -> HarderNarasimhan:
        """The same as `harder_narasimhan(self, sigma, tau, **options)`."""
        from ..problems.harder_narasimhan import harder_narasimhan

        return harder_narasimhan(self._self, sigma, tau, **options)

    def stability(self, sigma: WeightLike, **options: Any) -> Stability:
        """The same as `stability(self, sigma, **options)`."""
        from ..problems.stability import stability

        return stability(self._self, sigma, **options)

    def null_cone(self, **options: Any) -> NullCone:
        """The same as `null_cone(self, **options)`."""
        from ..problems.null_cone import null_cone

        return null_cone(self._self, **options)

    def king_cone(self, **options: Any) -> KingCone:
        """The same as `king_cone(self, **options)`."""
        from ..problems.cone import king_cone

        return king_cone(self._self, **options)

    def decomposition(self, **options: Any) -> Decomposition:
        """The same as `decomposition(self, **options)`."""
        from ..problems.decomposition import decomposition

        return decomposition(self._self, **options)

    def _socle_filtration(self) -> SocleFiltration:
        from ..problems.stability import socle_filtration

        return socle_filtration(self._self)

    def is_tau_rigid(self, **options: Any) -> bool:
        """Whether `hom(self, self.translate(), **options)` is 0."""
        from ..problems.homomorphisms import hom

        return not hom(self._self, self.translate(), **options).dimension

    def is_semistable(self, sigma: WeightLike, **options: Any) -> bool:
        """The answer of `semistability`, as a plain boolean."""
        return self.semistability(sigma, **options).semistable

    def is_stable(self, sigma: WeightLike, **options: Any) -> bool:
        """The answer of `stability`, as a plain boolean."""
        return self.stability(sigma, **options).stable

    def is_indecomposable(self, **options: Any) -> bool:
        """Whether `decomposition` finds exactly one summand. Raises `LimitError` if it leaves that undecided."""
        from ..problems.decomposition import is_indecomposable

        return is_indecomposable(self._self, **options)

    def is_nilpotent(self, **options: Any) -> bool:
        """The answer of `null_cone`, as a plain boolean."""
        return self.null_cone(**options).nilpotent
