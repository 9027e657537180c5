(* A factor U/L as a representation over a working field, and what a run of doubling on it says of V.

   A frame at a vertex is a map g that kills L, a map h back, and a number c with h g = c on U/L. The factor has the
   arrows g V(a) h, and a subrepresentation W between L and U gives its subrepresentation g W. *)
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint zmodp matrix mxalgebra vector zify.
From ExactQuiver Require Import Definitions Numbers Arithmetic Matrices Families Bases.
From ExactQuiver Require Import Elimination Spaces Doubling Reduction.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.Theory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Variant frame := Identity | Frame (g h : table) (c : bigZ).

(* The weight of the plan, times the first number of the ratio, is the given one times the second.
   A dual run is on the transposed arrows, for the opposite weight. *)
Record doubling :=
  Doubling { frames : seq frame; field : working_field; dual : bool; ratio : bigZ * bigZ; its_plan : plan }.

(* From subspaces of columns to spans of rows. *)
Lemma row_space (F : fieldType) n (W : {vspace 'cV[F]_n}) :
  {X : 'M_n | \rank X = \dim W /\ forall x, (x <= X)%MS = (x^T \in W)}.
Proof.
pose B : 'M_(\dim W, n) := \matrix_i ((vbasis W)`_i)^T.
have combination (u : 'rV_(\dim W)) : (u *m B)^T = \sum_i u 0 i *: (vbasis W)`_i.
  by rewrite mulmx_sum_row linear_sum; apply: eq_bigr => i _; rewrite linearZ /= rowK trmxK.
exists <<B>>%MS; split=> [|x]; rewrite genmxE.
  apply/eqP/inj_row_free => u uB; apply/rowP=> i; rewrite mxE.
  by have /freeP := basis_free (vbasisP W); move/(_ (u 0)); apply; rewrite -combination uB trmx0.
apply/submxP/idP=> [[u ->]|/coord_vbasis expansion].
  by rewrite combination memv_suml // => i _; rewrite memvZ // vbasis_mem // mem_nth ?size_tuple.
exists (\row_i coord (vbasis W) i x^T); apply: trmx_inj.
by rewrite combination {1}expansion; apply: eq_bigr => i _; rewrite mxE.
Qed.

Section Factors.
Variables (K : base_field) (V : representation) (L U : bases) (witness : doubling).
Local Notation A := (working_of (field witness)).
Local Notation dim := (dim V).

Definition gap v := (rank U v - rank L v)%N.
Let frame_at v := nth Identity (frames witness) v.
Definition outward v := if frame_at v is Frame g _ _ then load K (gap v) (dim v) g else Rows.identity _ (dim v).
Definition inward v := if frame_at v is Frame _ h _ then load K (dim v) (gap v) h else Rows.identity _ (dim v).
Definition multiplier v := if frame_at v is Frame _ _ c then c else 1%bigZ.

Definition check_frame v :=
  let there_and_back := Rows.mul (gap v) (inward v) (Rows.mul (dim v) (outward v) (columns K V U v)) in
  [&& invertible K (multiplier v), Rows.is_null (Rows.mul (dim v) (outward v) (columns K V L v))
    & contains V L v (Rows.add (of_integer _ (- multiplier v)%bigZ) (columns K V U v) there_and_back)].

Definition induced (a : arrow) :=
  Rows.mul (dim (head a)) (outward (head a)) (Rows.mul (dim (tail a)) (numerator K V a) (inward (tail a))).
Definition reduced (B : working) m n (M : rows (exact K)) : rows B :=
  tabulate n m (fun j i => reduce B (Rows.get M i j)).
Definition factor : module A :=
  Module (order V) (nth 0%N (mkseq gap (order V)))
    [seq (tail a, head a, reduced A (gap (head a)) (gap (tail a)) (induced a)) | a <- arrows V].

Definition oriented := Module (order V) (size_at factor) (if dual witness then reversed factor else links factor).

Definition check_ratio s :=
  let (x, y) := ratio witness in let signed := if dual witness then BigZ.opp y else y in
  [&& is_positive x, is_positive y, BigZ.eqb (weight_of V s U) (weight_of V s L)
    & all_below (order V) (fun v =>
        (gap v == 0%N) || BigZ.eqb (x * item (target (its_plan witness)) v) (signed * item s v))].
Definition check_setting s :=
  [&& well_formed K V, check_field K (field witness), all_below (order V) check_frame & check_ratio s].
Definition check_doubling s := check_setting s && run oriented (its_plan witness).

Variables (F : extension K) (W : family F V).
Hypotheses (freeL : independent K V L) (freeU : independent K V U) (LWU : between (spanned F V L) (spanned F V U) W).
Local Notation mx := (mx (exact_model F)).

Let g v := mx (gap v) (dim v) (outward v).
Let h v := mx (dim v) (gap v) (inward v).
Let gW v := (linear_map (g v) @: W v)%VS.

Lemma frame_sound v x :
  check_frame v -> x \in W v -> h v *m (g v *m x) - number F (multiplier v) *: x \in spanned F V L v.
Proof.
case: LWU => _ _ WU /and3P[_ _ inside] /(subvP (WU v)) /spanP[y ->]; have := contains_sound y inside.
by rewrite mx_add !mx_mul meaning_integer numberN scaleNr addrC mulmxBl -scalemxAl !mulmxA.
Qed.

Lemma dim_image v : check_frame v -> (\dim (gW v) + rank L v = \dim (W v))%N.
Proof.
move=> framed; have /and3P[/(number_neq0 F) c_neq0 kills _] := framed.
rewrite -(limg_ker_dim (linear_map (g v)) (W v)) addnC -(independent_dim F v freeL); congr (\dim _ + _)%N.
apply/eqP; rewrite eqEsubv subv_cap; case: LWU => _ -> _; apply/andP; split; apply/subvP=> x.
  by case/spanP=> y ->; rewrite memv_ker linear_mapE mulmxA -mx_mul mx_null ?mul0mx.
case/memv_capP=> /(frame_sound framed) +; rewrite memv_ker linear_mapE => + /eqP gx.
by rewrite gx mulmx0 sub0r memvN rpredZeq (negbTE c_neq0).
Qed.

Lemma induced_sound a x : List.In a (arrows V) -> invertible K (divisor a) -> check_frame (tail a) ->
  x \in gW (tail a) -> mx (gap (head a)) (gap (tail a)) (induced a) *m x \in gW (head a).
Proof.
move=> Va /(number_neq0 F) divisor_neq0 framed /memv_imgP[y Wy ->]; case: LWU => subW LW _.
rewrite !mx_mul -!mulmxA linear_mapE -[_ *m _]linear_mapE memv_img // -/(h _).
have /(subvP (LW _)) := frame_sound framed Wy; rewrite rpredBr ?memvZ // => /(subW a Va).
by rewrite matrix_ofE -scalemxAl rpredZeq invr_eq0 (negbTE divisor_neq0).
Qed.

Section Lifting.
Variables (R : reduction A) (embed : {rmorphism F -> upper R}).
Hypothesis lifting : reduces embed.

Definition space_of n (X : {vspace 'cV[F]_n}) := Space (map_mx embed (sval (row_space X))).

Lemma dimension_of n (X : {vspace 'cV[F]_n}) : dimension (space_of X) = \dim X.
Proof. by rewrite /dimension mxrank_map; case: (row_space X) => ? []. Qed.

Lemma maps_reduced m n (X : {vspace 'cV[F]_n}) (Y : {vspace 'cV[F]_m}) M :
  (forall x, x \in X -> mx m n M *m x \in Y) -> maps (space_of X) (space_of Y) (reduced A m n M).
Proof.
move=> XY; have /fin_all_exists2[N downN upN] (ij : 'I_n * 'I_m) := lifting (Rows.get M ij.2 ij.1).
exists (\matrix_(i, j) N (i, j)); first by apply/matrixP=> i j; rewrite !mxE get_tabulate downN.
have -> : map_mx (up R) (\matrix_(i, j) N (i, j)) = map_mx embed (mx m n M)^T.
  by apply/matrixP=> i j; rewrite !mxE upN.
rewrite /= -map_mxM map_submx; case: (row_space X) (row_space Y) => X' [_ inX] [Y' [_ inY]] /=.
by apply/row_subP=> i; rewrite inY row_mul trmx_mul trmxK XY // -inX row_sub.
Qed.

End Lifting.

Lemma factor_sound s : check_setting s ->
  exists (R : reduction A) (X : nat -> space R),
  is_submodule factor X /\ forall v, (v < order V -> dimension (X v) + rank L v = \dim (W v))%N.
Proof.
case/and4P=> /List.forallb_forall shapes /(reduction_exists F)[R [embed lifting]] /all_belowP framed _.
pose X v := if (v < order V)%N then space_of embed (gW v) else @Space _ R 0 0.
exists R, X; split=> [|v lt_v]; last by rewrite /X lt_v dimension_of dim_image ?framed.
split=> [v|]; first by rewrite /X /=; case: ltnP => position; [rewrite nth_mkseq | rewrite nth_default ?size_mkseq].
have linked a : List.In a (arrows V) ->
    maps (X (tail a)) (X (head a)) (reduced A (gap (head a)) (gap (tail a)) (induced a)).
  move=> Va; have /and4P[lt_tail lt_head nonzero _] := shapes a Va.
  by rewrite /X lt_tail lt_head; apply: maps_reduced => // x; apply: induced_sound; rewrite ?framed.
rewrite /link /=; elim: (arrows V) linked => [_ i|a rest IH linked [|i]]; first by rewrite nth_nil; apply: maps_nil.
  by apply: linked; left.
by apply: IH => b ?; apply: linked; right.
Qed.

Lemma dim_between v : (rank L v <= \dim (W v) <= rank U v)%N.
Proof. by case: LWU => _ LW WU; rewrite -(independent_dim F v freeL) -(independent_dim F v freeU) !dimvS. Qed.

(* The run sees W/L, or if it is dual, the annihilator of that in U/L. *)
Definition sees (R : reduction A) (X : nat -> space R) := forall v, (v < order V)%N ->
  if dual witness then (dimension (X v) + \dim (W v))%N = rank U v else (dimension (X v) + rank L v)%N = \dim (W v).

Lemma oriented_sound s : check_setting s ->
  exists (R : reduction A) (X : nat -> space R), is_submodule oriented X /\ sees X.
Proof.
case/factor_sound=> R [X [subX dims]]; exists R; rewrite /oriented /sees; case: (dual _); last by exists X.
exists (fun v => annihilator (X v)); split=> [|v lt_v]; first exact: dual_submodule subX.
have := dimension_annihilator (X v); have := dim_between v; rewrite subX.1 /= nth_mkseq // -dims // /gap.
by move: (dimension _) (dimension (annihilator _)); lia.
Qed.

(* The weight of the plan on what it sees is a positive multiple of that of W/L. *)
Lemma ratio_sound s (R : reduction A) (X : nat -> space R) : check_setting s -> sees X ->
  exists x y, [/\ 0 < x, 0 < y
                & x * pairing oriented X (target (its_plan witness)) = y * (measure s W - measure s (spanned F V L))].
Proof.
case/and4P=> _ _ _; rewrite /check_ratio /sees; case: (ratio _) => x y /and4P[].
rewrite !integer_positive integer_eq !(weight_ofE F) // => x_pos y_pos /eqP balanced /all_belowP equal dims.
exists (integer x), (integer y); split=> //.
have -> : measure s (spanned F V L) = measure s (spanned F V (if dual witness then U else L)) by case: (dual _).
rewrite -sumrB !mulr_sumr; apply: eq_bigr => v _; rewrite independent_dim -?mulrBr; last by case: (dual _).
have := equal v (ltn_ord v); have := dim_between v; have := dims v (ltn_ord v).
rewrite integer_eq !integerM !mulrA /gap; move: (dimension _) (\dim (W v)) => seen w sum range.
have -> : w%:Z - (rank (if dual witness then U else L) v)%:Z = if dual witness then - seen%:Z else seen.
  by case: (dual _) sum => <-; rewrite PoszD ?addrK // opprD addrCA subrr addr0.
case/predU1P=> [empty|/eqP->]; last by case: (dual _); rewrite ?integerN ?mulrN ?mulNr.
have -> : seen = 0%N by case: (dual _) sum; move: (rank L v) (rank U v) range empty; lia.
by rewrite oppr0 if_same !mulr0.
Qed.

Theorem doubling_sound s : check_doubling s -> measure s W - measure s (spanned F V L) <= 0.
Proof.
case/andP=> setting; have [R [X [subX /(ratio_sound setting)[x [y [x_pos y_pos]]]]]] := oriented_sound setting.
by case ran: (run _ _) => [back|] //; have [+ _] := run_sound subX ran; nia.
Qed.

End Factors.
