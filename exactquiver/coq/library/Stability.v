(* The checkers for stability and for its failure, and the theorems that they are sound.

   A subrepresentation of weight 0 is preserved by the arrows, by the projections onto the vertices and by the inverse
   arrows of a run of doubling. If these generate all matrices on the total space, it is 0 or everything. *)
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat matrix vector zify.
From ExactQuiver Require Import Definitions Numbers Arithmetic Matrices Families Bases.
From ExactQuiver Require Import Elimination Spaces Doubling Burnside Factors Bounds King.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.Theory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Local Opaque weigh measure.

Section TotalSpace.
Variables (A : working) (M : module A).
Local Notation d := (size_at M).

Definition on_total_space '(t, h, N) :=
  out_of d (fun v => if v == t then Rows.mul (d h) N (inclusion A d h (vertices M)) else [::]) (vertices M).
Definition letters :=
  mkseq (fun v => on_total_space (v, v, Rows.identity A (d v))) (vertex_count M) ++ map on_total_space (links M).

Lemma maps_letters (R : reduction A) (X : nat -> space R) :
  is_submodule M X -> all_map (direct_sum X (vertices M)) (direct_sum X (vertices M)) letters.
Proof.
set T := direct_sum _ _; case=> ambientX invariant.
have placed t h N : maps (X t) (X h) N -> maps T T (on_total_space (t, h, N)).
  move=> XN; apply: maps_out_of => // v; case: eqP => [->|_]; last exact: maps_nil.
  exact: maps_mul (ambientX h) XN (maps_inclusion ambientX _ _).
apply: all_map_cat; first by apply: all_map_mkseq => v; apply/placed/maps_identity.
apply: (all_map_image (default := (0%N, 0%N, [::]))) => a; rewrite -/(link M a).
by case: (link M a) (invariant a) => -[t h] N; apply: placed.
Qed.

End TotalSpace.

Section Stability.
Variables (K : base_field) (V : representation) (sigma : weight).
Let s := numerators sigma.
Let top := standard_bases V.

Definition check_stable (witness : doubling) (w : words) :=
  let M := oriented K V [::] top witness in
  [&& [&& is_positive (denominator sigma), check_whole K V top & BigZ.eqb (weight_of V s top) 0],
      is_positive (weight_of V (ones V) top), check_setting K V [::] top witness s
    & if run M (its_plan witness) is Some back
      then check_words (total (size_at M) (vertices M)) (back tt ++ letters M) w else false].

Definition check_weightless (W : bases) :=
  [&& is_positive (denominator sigma), check_whole K V top && check_subrepresentation K V W,
      BigZ.eqb (weight_of V s W) 0, is_positive (weight_of V (ones V) W)
    & BigZ.ltb (weight_of V (ones V) W) (weight_of V (ones V) top)].

Variable F : extension K.
Local Notation span := (spanned F V).

Lemma measure_zero t : measure t (zero F V) = 0.
Proof. by rewrite -(measure_same _ (span_nothing V F)) measure_nothing. Qed.

Theorem stable_sound witness w : check_stable witness w -> stable F V sigma.
Proof.
rewrite /check_stable; set M := oriented _ _ _ _ _; case/and4P=> /and3P[positive full balanced] + setting.
case ran: (run _ _) => [back|] //; have [freeL freeU] := (independent_nothing K V, whole_independent full).
rewrite integer_positive (weight_ofE F) // (measure_same _ (whole_sound F full)) => nonzero spanning; split.
- apply: (@semistable_sound _ _ _ _ (ByDoubling witness)); rewrite /check_semistable positive full balanced.
  by rewrite /proves /bound /check_doubling setting ran.
- by move/(measure_same (ones V))=> empty; rewrite empty measure_zero in nonzero.
move=> W /(between_ends full) ends /eqP; rewrite -(weigh_nothing V sigma F) weigh_eq // => /eqP weightless.
have [R [X [subX dims]]] := oriented_sound freeL freeU ends setting.
have [x [y [x_pos _]]] := ratio_sound freeL freeU ends setting dims; rewrite weightless subrr mulr0 => /eqP.
rewrite mulf_eq0 gt_eqF // => /eqP/(run_sound subX ran).2 inverse.
rewrite -(ambient_sum subX.1) in spanning; have := words_sound spanning (all_map_cat inverse (maps_letters subX)).
set T := direct_sum X _; pose total_of (U : family F V) := (\sum_(v <- vertices M) \dim (U v))%N.
have ranks v : rank top v = \dim (whole F V v) by rewrite -(independent_dim F v freeU) whole_sound.
have -> : ambient T = total_of (whole F V).
  rewrite (ambient_sum subX.1) /total sumnE big_map; apply: eq_big_seq => v; rewrite mem_iota => lt_v.
  by rewrite /= nth_mkseq // /gap rank_nothing subn0.
have : dimension T = total_of W \/ (dimension T + total_of W)%N = total_of (whole F V).
  rewrite dimension_sum -big_split; move: dims; rewrite /sees; case: (dual _) => dims; [right | left].
    by apply: eq_big_seq => v; rewrite mem_iota -ranks => /dims.
  by apply: eq_big_seq => v; rewrite mem_iota => /dims<-; rewrite rank_nothing addn0.
move=> seen trivial; have : total_of W = 0%N \/ total_of W = total_of (whole F V).
  by move: (dimension T) (total_of W) (total_of _) seen trivial; clear; lia.
case=> /(congr1 Posz); rewrite !sum_vertices -!measure_ones => equal; [left | right].
  move=> v; apply/esym; apply: (measure_increases (@ones_positive V) (U := zero F V) (fun=> sub0v _)).2.
  by rewrite equal measure_zero.
by apply: (measure_increases (@ones_positive V) (W := whole F V) (fun=> subvf _)).2; rewrite equal.
Qed.

Theorem weightless_sound B : check_weightless B -> weightless sigma (span B) /\ ~ stable F V sigma.
Proof.
case/and5P=> positive /andP[full checked]; have subB := subrepresentation_sound (F := F) checked.
have [freeB freeU] := (subrepresentation_independent checked, whole_independent full).
rewrite integer_eq integer0 integer_positive integer_lt !(weight_ofE F) // (measure_same _ (whole_sound F full)).
move=> light nonzero proper.
have {}light : weigh sigma (span B) = 0.
  by apply/eqP; rewrite -(weigh_nothing V sigma F) weigh_eq // measure_nothing.
have {}nonzero : ~ same (span B) (zero F V) by move/(measure_same (ones V)); rewrite measure_zero; lia.
have {}proper : ~ same (span B) (whole F V) by move/(measure_same (ones V)); lia.
by split=> // -[_ _ /(_ _ subB light)[]].
Qed.

End Stability.
