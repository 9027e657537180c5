(* Linear algebra over one field, from a computation over another.

   A ring R is mapped up into a field E, where the subspaces lie, and down onto the working field, where Coq computes.
   An element that goes down to 1 does not go up to 0. A matrix over the working field *maps* X into Y if it comes from
   one over R that does so over E. This takes the place of a valuation ring: no subspace is ever reduced. *)
From mathcomp Require Import all_ssreflect ssralg zmodp matrix mxalgebra.
From ExactQuiver Require Import Arithmetic Matrices Elimination.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Record reduction (A : arithmetic) := Reduction {
  lifts : comRingType;
  upper : fieldType;
  lower : comRingType;
  up : {rmorphism lifts -> upper};
  down : {rmorphism lifts -> lower};
  residue : model A lower;
  lifted : forall x, {y | down y = residue x};
  up_neq0 : forall y, down y = 1 -> up y != 0 }.

(* Maps out of and into a direct sum, from their components. Summand v has dimension d v, and vectors are rows. *)
Definition total (d : nat -> nat) (vs : seq nat) := sumn (map d vs).
Definition out_of (A : arithmetic) d (f : nat -> rows A) (vs : seq nat) :=
  foldr (fun v => Rows.stack (d v) (f v)) [::] vs.
Definition into (A : arithmetic) m d (f : nat -> rows A) (vs : seq nat) :=
  foldr (fun v => Rows.beside m (d v) (f v)) [::] vs.
Definition inclusion (A : arithmetic) d v vs :=
  into (d v) d (fun w => if w == v then Rows.identity A (d v) else [::]) vs.
(* The identity on the summands that two sums share. *)
Definition transfer (A : arithmetic) d vs ws := out_of d (fun v => inclusion A d v ws) vs.
Fixpoint mix (A : arithmetic) (c : seq A) (Ms : seq (rows A)) : rows A :=
  if (c, Ms) is (x :: c', M :: Ms') then Rows.add x M (mix c' Ms') else [::].

Section Spaces.
Variables (A : working) (R : reduction A).
Local Notation ascend := (up R).
Local Notation descend := (down R).
Local Notation up := (map_mx ascend).
Local Notation down := (map_mx descend).
Local Notation mx := (mx (residue R)).

(* The span of the rows of a matrix. *)
Record space := Space { ambient : nat; generators : 'M[upper R]_ambient }.
Definition dimension (X : space) := \rank (generators X).

Definition sends X Y (M : 'M_(ambient X, ambient Y)) :=
  exists2 N, down N = M & (generators X *m up N <= generators Y)%MS.
Arguments sends : clear implicits.
Definition maps X Y (M : rows A) := sends X Y (mx _ _ M).
Definition all_map X Y (Ms : seq (rows A)) := forall i, maps X Y (nth [::] Ms i).

Lemma sends0 X Y : sends X Y 0.
Proof. by exists 0; rewrite map_mx0 ?mulmx0 ?sub0mx. Qed.

Lemma sends_add X Y c M N : sends X Y M -> sends X Y N -> sends X Y (residue R c *: M + N).
Proof.
case=> M' <- XM [N' <- XN]; have [c' <-] := lifted R c.
by exists (c' *: M' + N'); rewrite map_mxD map_mxZ // mulmxDr -scalemxAr addmx_sub ?scalemx_sub.
Qed.

Lemma sends_mul X Y Z M N : sends X Y M -> sends Y Z N -> sends X Z (M *m N).
Proof.
case=> M' <- XM [N' <- YN]; exists (M' *m N'); rewrite map_mxM // mulmxA.
exact: submx_trans (submxMr _ XM) YN.
Qed.

Lemma maps_nil X Y : maps X Y [::].
Proof. by rewrite /maps mx_nil; apply: sends0. Qed.

Lemma maps_identity X n : ambient X = n -> maps X X (Rows.identity A n).
Proof. by move<-; exists 1%:M; rewrite map_mx1 ?mx_identity ?mulmx1. Qed.

Lemma maps_add X Y c M N : maps X Y M -> maps X Y N -> maps X Y (Rows.add c M N).
Proof. by rewrite /maps mx_add; apply: sends_add. Qed.

Lemma maps_scale X Y c M : maps X Y M -> maps X Y (Rows.scale c M).
Proof. by move/maps_add; apply; apply: maps_nil. Qed.

Lemma maps_mul X Y Z n M N : ambient Y = n -> maps X Y M -> maps Y Z N -> maps X Z (Rows.mul n M N).
Proof. by move<-; rewrite /maps mx_mul; apply: sends_mul. Qed.

Lemma all_map_nil X Y : all_map X Y [::].
Proof. by move=> i; rewrite nth_nil; apply: maps_nil. Qed.

Lemma all_map_cat X Y Ms Ns : all_map X Y Ms -> all_map X Y Ns -> all_map X Y (Ms ++ Ns).
Proof. by move=> XM XN i; rewrite nth_cat; case: ifP. Qed.

Lemma all_map_image T (default : T) X Y f s : (forall i, maps X Y (f (nth default s i))) -> all_map X Y (map f s).
Proof.
move=> Xf i; case: (ltnP i (size s)) => [lt_i|beyond]; first by rewrite (nth_map default).
by rewrite nth_default ?size_map //; apply: maps_nil.
Qed.

Lemma all_map_mkseq X Y f n : (forall i, maps X Y (f i)) -> all_map X Y (mkseq f n).
Proof. by move=> Xf; apply: (all_map_image (default := 0%N)). Qed.

Lemma maps_mix X Y c Ms : all_map X Y Ms -> maps X Y (mix c Ms).
Proof.
elim: c Ms => [|x c IH] [|M Ms] XM; try exact: maps_nil.
by apply: maps_add (XM 0%N) (IH _ _) => i; apply: (XM i.+1).
Qed.

(* The transpose maps the annihilators backwards. *)
Definition annihilator X := Space (kermx (generators X)^T).

Lemma dimension_annihilator X : (dimension (annihilator X) + dimension X)%N = ambient X.
Proof. by rewrite /dimension /= mxrank_ker mxrank_tr subnK ?rank_leq_row. Qed.

Lemma maps_transpose X Y M : maps X Y M -> maps (annihilator Y) (annihilator X) (Rows.transpose (ambient Y) M).
Proof.
case=> N downN /submxP[P XN]; exists N^T; rewrite /= -map_trmx; first by rewrite mx_transpose downN.
by apply/sub_kermxP; rewrite -mulmxA -trmx_mul XN trmx_mul mulmxA mulmx_ker mul0mx.
Qed.

(* Direct sums. *)
Definition plus X Y := Space (block_mx (generators X) 0 0 (generators Y)).
Definition direct_sum (X : nat -> space) (vs : seq nat) := foldr (fun v => plus (X v)) (@Space 0 0) vs.

Lemma dimension_plus X Y : dimension (plus X Y) = (dimension X + dimension Y)%N.
Proof. exact: rank_diag_block_mx. Qed.

Lemma dimension_sum X vs : dimension (direct_sum X vs) = (\sum_(v <- vs) dimension (X v))%N.
Proof. by elim: vs => [|v vs IH]; rewrite ?big_nil ?big_cons -?IH -?dimension_plus //; apply: mxrank0. Qed.

Lemma maps_stack X Y Z M N : maps X Z M -> maps Y Z N -> maps (plus X Y) Z (Rows.stack (ambient X) M N).
Proof.
case=> M' downM XM [N' downN YN]; exists (col_mx M' N'); rewrite /= map_col_mx; first by rewrite mx_stack downM downN.
by rewrite mul_block_col !mul0mx addr0 add0r col_mx_sub XM.
Qed.

Lemma maps_beside X Y Z M N : maps X Y M -> maps X Z N -> maps X (plus Y Z) (Rows.beside (ambient X) (ambient Y) M N).
Proof.
case=> M' downM /submxP[P XM] [N' downN /submxP[Q XN]].
exists (row_mx M' N'); rewrite /= map_row_mx; first by rewrite mx_beside downM downN.
by apply/submxP; exists (row_mx P Q); rewrite mul_row_block mul_mx_row !mulmx0 addr0 add0r XM XN.
Qed.

Section Sums.
Variables (X : nat -> space) (d : nat -> nat).
Hypothesis ambientX : forall v, ambient (X v) = d v.

Lemma ambient_sum vs : ambient (direct_sum X vs) = total d vs.
Proof. by elim: vs => //= v vs ->; rewrite ambientX. Qed.

Lemma maps_out_of Y f vs : (forall v, maps (X v) Y (f v)) -> maps (direct_sum X vs) Y (out_of d f vs).
Proof. by move=> Xf; elim: vs => [|v vs IH] /=; [apply: maps_nil | rewrite -ambientX; apply: maps_stack]. Qed.

Lemma maps_into Y m f vs : ambient Y = m -> (forall v, maps Y (X v) (f v)) -> maps Y (direct_sum X vs) (into m d f vs).
Proof. by move=> <- Yf; elim: vs => [|v vs IH] /=; [apply: maps_nil | rewrite -ambientX; apply: maps_beside]. Qed.

Lemma maps_inclusion v vs : maps (X v) (direct_sum X vs) (inclusion A d v vs).
Proof. by apply: maps_into => // w; case: eqP => [->|_]; [apply: maps_identity | apply: maps_nil]. Qed.

Lemma maps_transfer vs ws : maps (direct_sum X vs) (direct_sum X ws) (transfer A d vs ws).
Proof. by apply: maps_out_of => v; apply: maps_inclusion. Qed.

End Sums.

Lemma lifted_mx m n M : exists N, down N = mx m n M.
Proof.
exists (\matrix_(i, j) sval (lifted R (Rows.get M i j))); apply/matrixP=> i j.
by rewrite !mxE; case: (lifted _ _).
Qed.

(* A right inverse lifts, up to a factor that goes down to 1: correct any lift by an adjugate. *)
Lemma lifted_inverse m n (P : 'M_(m, n)) L : down P *m mx n m L = 1%:M ->
  exists L' c, [/\ down L' = mx n m L, descend c = 1 & P *m L' = c%:M].
Proof.
have [N <-] := lifted_mx n m L; rewrite -map_mxM => PN; exists (N *m \adj (P *m N)), (\det (P *m N)).
by rewrite mulmxA mul_mx_adj map_mxM map_mx_adj -det_map_mx PN adj1 mulmx1 det1.
Qed.

(* If P is injective and maps X into Y, then the image of Y in its cokernel has dimension at most dim Y - dim X. *)
Lemma cokernel_space X Y P L K c : maps X Y P -> split_off (ambient X) (ambient Y) P = Some (L, K) ->
  exists Z, [/\ ambient Z = c, maps Y Z K & (dimension Z + dimension X <= dimension Y)%N].
Proof.
case=> P' downP XY /(split_off_sound (residue R))[]; rewrite -downP => /lifted_inverse[L' [u [_ u1 PL]]] /(_ c) PK.
have [N downN] := lifted_mx (ambient Y) c K; pose K' := u *: N - L' *m (P' *m N).
have killed : P' *m K' = 0 by rewrite mulmxBr mulmxA PL mul_scalar_mx scalemxAr subrr.
exists (Space <<generators Y *m up K'>>%MS); split=> //.
  by exists K'; rewrite /= ?genmxE // map_mxB map_mxZ (map_mxM _ L') (map_mxM _ P') downN PK mulmx0 subr0 u1 scale1r.
rewrite /dimension /= genmxE -(mxrank_mul_ker (generators Y) (up K')) leq_add2l.
rewrite -(mxrank_scale_nz (generators X) (up_neq0 u1)) -mul_mx_scalar -map_scalar_mx -PL map_mxM mulmxA.
rewrite (leq_trans (mxrankM_maxl _ _)) // mxrankS // sub_capmx XY.
by apply/sub_kermxP; rewrite -mulmxA -map_mxM killed map_mx0 mulmx0.
Qed.

(* If moreover Y is no larger than X, then P maps X onto Y, so its inverse maps Y into X. *)
Lemma maps_inverse X Y P L K : maps X Y P -> split_off (ambient X) (ambient Y) P = Some (L, K) ->
  (dimension Y <= dimension X)%N -> maps Y X L.
Proof.
case=> P' downP XY /(split_off_sound (residue R))[]; rewrite -downP => /lifted_inverse[L' [u [downL u1 PL]]] _ small.
have back : generators X *m up P' *m up L' = ascend u *: generators X.
  by rewrite -mulmxA -map_mxM PL map_scalar_mx mul_mx_scalar.
have onto : (generators Y <= generators X *m up P')%MS.
  rewrite -(geq_leqif (mxrank_leqif_sup XY)) (leq_trans small) //.
  by rewrite /dimension -(mxrank_scale_nz (generators X) (up_neq0 u1)) -back mxrankM_maxl.
by exists L' => //; rewrite (submx_trans (submxMr _ onto)) // back scalemx_sub.
Qed.

(* Lifts of all matrix units span all matrices, since their determinant goes down to 1. *)
Lemma units_preserve X : (forall i j, sends X X (delta_mx i j)) -> dimension X = 0%N \/ dimension X = ambient X.
Proof.
case: X => n X; rewrite /sends /dimension /= => units.
have /fin_all_exists2[N downN XN] (k : 'I_(n * n)) : exists2 N, mxvec (down N) = delta_mx ord0 k & (X *m up N <= X)%MS.
  by case/mxvec_indexP: k => i j; have [N downN XN] := units i j; exists N; rewrite // downN mxvec_delta.
pose G := \matrix_k mxvec (N k).
have unitG : up G \in unitmx.
  rewrite unitmxE unitfE det_map_mx up_neq0 // -det_map_mx -[RHS](det1 _ (n * n)); congr (\det _).
  by apply/row_matrixP=> k; rewrite -map_row rowK map_mxvec downN row1.
have preserved M : (X *m M <= X)%MS.
  rewrite -[M]mxvecK -[mxvec M](mulmxKV unitG) (mulmx_sum_row _ (up G)) linear_sum mulmx_sumr summx_sub //= => k _.
  by rewrite linearZ /= -scalemxAr scalemx_sub // -map_row rowK map_mxvec mxvecK.
have [->|X_neq0] := eqVneq X 0; [left; exact: mxrank0 | right].
have /row_freeP[B xB] : row_free (nz_row X) by rewrite /row_free rank_rV nz_row_eq0 X_neq0.
apply/eqP; rewrite -/(row_full X) -sub1mx; apply/row_subP=> i; rewrite -[row i _]mul1mx -xB -mulmxA.
exact: submx_trans (submxMr _ (nz_row_sub X)) (preserved _).
Qed.

End Spaces.
Arguments sends {A R} X Y M.
