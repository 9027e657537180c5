# `make` has Coq prove the theorem in Main.v, and prints it with its assumptions. On Debian 12 it needs
#   apt install make coq libcoq-bignums libcoq-mathcomp-field libcoq-mathcomp-zify

MAKEFLAGS += -j2
LIBRARY = library
COQC = coqc
COMPILE = $(COQC) -q -noglob -w -notation-overridden,-ambiguous-paths,-overriding-logical-loadpath -Q $(LIBRARY) ExactQuiver

.PHONY: theorem compiled-library clean
.DELETE_ON_ERROR:

theorem: Problem.vo Witness.vo compiled-library
	$(COMPILE) Main.v

compiled-library: $(LIBRARY)/Filtrations.vo $(LIBRARY)/Stability.vo $(LIBRARY)/Rank.vo $(LIBRARY)/Fields.vo

%.vo: %.v
	$(COMPILE) $<

Problem.vo: $(LIBRARY)/Definitions.vo
Witness.vo: $(LIBRARY)/King.vo $(LIBRARY)/Burnside.vo
$(LIBRARY)/Numbers.vo: $(LIBRARY)/Definitions.vo
$(LIBRARY)/Arithmetic.vo $(LIBRARY)/Families.vo $(LIBRARY)/Fields.vo: $(LIBRARY)/Numbers.vo
$(LIBRARY)/Matrices.vo $(LIBRARY)/Words.vo: $(LIBRARY)/Arithmetic.vo
$(LIBRARY)/Bases.vo: $(LIBRARY)/Matrices.vo $(LIBRARY)/Families.vo
$(LIBRARY)/Elimination.vo: $(LIBRARY)/Matrices.vo
$(LIBRARY)/Spaces.vo: $(LIBRARY)/Elimination.vo
$(LIBRARY)/Doubling.vo $(LIBRARY)/Burnside.vo: $(LIBRARY)/Spaces.vo
$(LIBRARY)/Reduction.vo: $(LIBRARY)/Spaces.vo $(LIBRARY)/Words.vo
$(LIBRARY)/Factors.vo: $(LIBRARY)/Bases.vo $(LIBRARY)/Doubling.vo $(LIBRARY)/Reduction.vo
$(LIBRARY)/Bounds.vo: $(LIBRARY)/Factors.vo
$(LIBRARY)/King.vo $(LIBRARY)/Filtrations.vo: $(LIBRARY)/Bounds.vo
$(LIBRARY)/Rank.vo: $(LIBRARY)/King.vo
$(LIBRARY)/Stability.vo: $(LIBRARY)/King.vo $(LIBRARY)/Burnside.vo

clean:
	rm -f *.vo* .*.aux .*.cache $(LIBRARY)/*.vo* $(LIBRARY)/.*.aux
