(* Some matrices leave only 0 and the whole space invariant, if the algebra that they generate holds every matrix.

   It does if it holds a matrix u v of rank one, and a matrix y for which the column u and the row v are cyclic:
   then the words y^i u v y^j are a basis. *)
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg zmodp matrix.
From ExactQuiver Require Import Arithmetic Matrices Elimination Spaces.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

(* Each step puts the product of two combinations in front of a list of matrices; a term is a position in the list and
   a scalar. The preparation ends in y, and the further steps end in u v. *)
Definition terms := seq (nat * bigZ).
Record words :=
  Words { preparation : seq (terms * terms); steps : seq (terms * terms); column : seq bigZ; line : seq bigZ }.

Section Burnside.
Variables (A : working) (n : nat).

Definition combination (Ms : seq (rows A)) (t : terms) :=
  foldr (fun ic => Rows.add (decode A ic.2) (nth [::] Ms ic.1)) [::] t.
Definition products : seq (rows A) -> seq (terms * terms) -> seq (rows A) :=
  foldl (fun Ms step => Rows.mul n (combination Ms step.1) (combination Ms step.2) :: Ms).

Fixpoint orbit_of count (x : rows A) (y : rows A) : rows A :=
  if count is count'.+1 then Rows.stack 1 x (orbit_of count' (Rows.mul n x y) y) else [::].
Definition is_cyclic x y : bool := split_off n n (orbit_of n x y).

Definition check_words (Ms : seq (rows A)) (w : words) :=
  let Ms := products Ms (preparation w) in let y := nth [::] Ms 0 in
  let u := [:: map (decode A) (column w)] in let v := [:: map (decode A) (line w)] in
  [&& Rows.eqb (nth [::] (products Ms (steps w)) 0) (Rows.mul 1 (Rows.transpose n u) v),
      is_cyclic u (Rows.transpose n y) & is_cyclic v y].

Variable R : reduction A.
Local Notation mx := (mx (residue R)).

Lemma maps_products (X : space R) Ms program : ambient X = n -> all_map X X Ms -> all_map X X (products Ms program).
Proof.
move=> ambientX; elim: program Ms => //= step program IH Ms XM; apply: IH => -[|i]; last exact: XM.
have combined t : maps X X (combination Ms t) by elim: t => [|ic t IH]; [apply: maps_nil | apply: maps_add].
exact: maps_mul ambientX (combined _) (combined _).
Qed.

(* A set of rows that holds a cyclic one, and is closed under combinations and under y, holds the unit rows. *)
Lemma cyclic_sound (good : 'rV_n -> Prop) x y :
  is_cyclic x y -> good (mx 1 n x) -> good 0 -> (forall c u w, good u -> good w -> good (residue R c *: u + w)) ->
  (forall u, good u -> good (u *m mx n n y)) -> forall j, good (delta_mx ord0 j).
Proof.
rewrite /is_cyclic; case: (split_off _ _ _) (@split_off_sound A _ (residue R) n n (orbit_of n x y)) => [[L K]|] //.
case/(_ L K erefl) => /mulmx1C inverse _ _ good_x good0 good_add good_mul j.
have orbit count (i : 'I_count) : good (row i (mx count n (orbit_of count x y))).
  elim: count x i good_x {inverse} => [|count IH] x i good_x; first by case: i.
  rewrite (mx_stack _ 1 count) -(@splitK 1 count i); case: (split _) => i'.
    by rewrite (@rowKu _ 1) row_id.
  by rewrite (@rowKd _ 1); apply: IH; rewrite mx_mul; apply: good_mul.
rewrite -row1 -inverse row_mul mulmx_sum_row; elim/big_rec: _ => // i u _ good_u.
by rewrite !mxE; apply: good_add.
Qed.

End Burnside.

Theorem words_sound (A : working) (R : reduction A) (X : space R) Ms w :
  check_words (ambient X) Ms w -> all_map X X Ms -> dimension X = 0%N \/ dimension X = ambient X.
Proof.
rewrite /check_words; set u := [:: _]; set v := [:: map _ (line w)]; set Ns := products _ Ms _.
case/and3P=> rank_one cyclic_u cyclic_v /(maps_products (preparation w) erefl) XN.
have := maps_products (steps w) erefl XN 0%N; rewrite /maps (mx_eq _ _ _ rank_one) mx_mul mx_transpose => Xuv.
have Xy := XN 0%N; apply: units_preserve => i j; rewrite -(mul_delta_mx (ord0 : 'I_1)) -(trmx_delta _ ord0 i).
apply: (cyclic_sound (good := fun x => sends X X (x^T *m delta_mx ord0 j)) cyclic_u) => [||c x x' ? ?|x Xx].
- apply: (cyclic_sound (good := fun x => sends X X (_ *m x)) cyclic_v) Xuv _ _ _ _ => [|c x x' ? ?|x Xx].
  + by rewrite mulmx0; apply: sends0.
  + by rewrite mulmxDr -scalemxAr; apply: sends_add.
  by rewrite mulmxA; apply: sends_mul Xx Xy.
- by rewrite trmx0 mul0mx; apply: sends0.
- by rewrite linearP mulmxDl -scalemxAl; apply: sends_add.
by rewrite mx_transpose trmx_mul trmxK -mulmxA; apply: sends_mul Xy Xx.
Qed.
