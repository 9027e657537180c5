"""The methods of a representation that treat it as a module over its algebra."""

from __future__ import annotations

import operator
from functools import cached_property
from typing import TYPE_CHECKING, cast

from ..errors import InputError, brief
from ..progress import checkpoint
from .module import annihilator
from .radicals import arrow_image, is_nilpotent
from .subrepresentation import Subrepresentation
from .weight import Weight

if TYPE_CHECKING:
    from .algebras.covers import Cover
    from .morphism import Morphism
    from .representation import Representation


class Homological:
    """The radical and the socle exist for any algebra. The others need one of finite dimension."""

    @property
    def _self(self) -> Representation:
        return cast("Representation", self)

    def socle(self) -> Subrepresentation:
        """The sum of all simple subrepresentations."""
        V, dual = self._self, self._self._module.dual
        if is_nilpotent(dual):
            return Subrepresentation._of(V, annihilator(arrow_image(dual, dual.full())))
        return V._socle_filtration().filtration[1]

    def radical(self) -> Subrepresentation:
        """The intersection of all maximal subrepresentations. If V is nilpotent, the sum of the arrows' images."""
        V, module = self._self, self._self._module
        if is_nilpotent(module):
            return Subrepresentation._of(V, arrow_image(module, module.full()))
        return Subrepresentation._of(V, annihilator(V.dual()._socle_filtration().filtration[1]._spaces))

    def top(self) -> Representation:
        """The quotient by the radical."""
        return self.radical().quotient()

    def _cover(self) -> Cover:
        return self._self.algebra._cover(self._self)

    def _cover_of_dual(self) -> Cover:
        return self._self.algebra._cover(self._self.dual(), mirrored=True)

    def projective_cover(self) -> Morphism:
        """The surjection onto V from the smallest projective module that has one."""
        return self._cover().morphism()

    def injective_envelope(self) -> Morphism:
        """The injection of V into the smallest injective module that has one."""
        return self._cover_of_dual().morphism().dual()

    def projective_presentation(self) -> tuple[Morphism, Morphism]:
        """The two morphisms of a minimal presentation P1 -> P0 -> V -> 0, in that order."""
        cover = self._cover()
        inclusion = Subrepresentation._of(cover.projective, cover.kernel).inclusion()
        return inclusion @ cover.next.morphism(), cover.morphism()

    @cached_property
    def g_vector(self) -> Weight:
        """[P0] - [P1] for a minimal presentation, as a weight. The ideal must be admissible."""
        self._self.algebra._require_elementary("a g-vector")
        cover, values = self._cover(), [0] * len(self._self.quiver.vertices)
        for sign, generators in ((1, cover.generators), (-1, cover.next.generators)):
            for generator in generators:
                values[generator.vertex] += sign
        return Weight(self._self.quiver, values)

    def syzygy(self, power: int = 1) -> Representation:
        """The kernel of the projective cover, taken so many times. For -1, the cokernel of the injective envelope."""
        V = self._self
        for _ in _times(power):
            checkpoint("taking syzygies")
            V = V._cover().syzygy if power > 0 else V._like(V._cover_of_dual().syzygy._module.dual)
        return V

    def translate(self, power: int = 1) -> Representation:
        """The Auslander-Reiten translate D Tr V, taken so many times. For -1, its inverse Tr D V.

        >>> A = Algebra(Quiver.kronecker(2))
        >>> A.simple(2).translate(-1).dimension_vector
        {1: 2, 2: 3}
        """
        V = self._self
        for _ in _times(power):
            checkpoint("translating")
            V = V._like(V._cover().transpose().dual if power > 0 else V._cover_of_dual().transpose())
        return V


def _times(power: int) -> range:
    if isinstance(power, bool) or not hasattr(power, "__index__"):
        raise InputError(f"the power must be an integer, not {brief(power)}")
    return range(abs(operator.index(power)))
