(* Rings that Coq computes in: integers modulo p, and polynomials over another such ring.

   An arithmetic is only a set of operations. A model gives them a meaning in a true ring, where they obey its laws. *)
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrint poly.
From ExactQuiver Require Import Definitions Numbers.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

(* [fma x y z] is x y + z. *)
Record arithmetic := Arithmetic {
  element :> Type;
  naught : element;
  one : element;
  of_integer : bigZ -> element;
  fma : element -> element -> element -> element;
  is_zero : element -> bool }.

Record model (A : arithmetic) (R : comRingType) := Model {
  meaning :> A -> R;
  meaning0 : meaning (naught A) = 0;
  meaning1 : meaning (one A) = 1;
  meaning_integer : forall z, meaning (of_integer A z) = number R z;
  meaning_fma : forall x y z, meaning (fma x y z) = meaning x * meaning y + meaning z;
  meaning_zero : forall x, is_zero x -> meaning x = 0 }.

Definition times (A : arithmetic) (x y : A) := fma x y (naught A).
Definition minus_one (A : arithmetic) := of_integer A (BigZ.opp 1).

Lemma meaningM A R (m : model A R) x y : m (times x y) = m x * m y.
Proof. by rewrite meaning_fma meaning0 addr0. Qed.

Lemma meaningN1 A R (m : model A R) : m (minus_one A) = -1.
Proof. by rewrite meaning_integer numberN number1. Qed.

(* For p = 0 these are the integers. *)
Definition residues (p : bigZ) :=
  (@Arithmetic bigZ 0 1 (fun z => z mod p) (fun x y z => (x * y + z) mod p) (fun x => x =? 0))%bigZ.

Definition residues_model (R : comRingType) p : number R p = 0 -> model (residues p) R.
Proof.
move=> p0; apply: (@Model (residues p) R (number R) (number0 R) (number1 R)) => [z|x y z|x] /=.
- exact: number_mod.
- by rewrite number_mod // numberD numberM.
by move/(number_eq R)->; apply: number0.
Defined.

(* Lists are vectors or polynomials. Whatever a list leaves out is 0. *)
Fixpoint zip_onto T (f : T -> T -> T) (default : T) (x y : seq T) :=
  match x, y with
  | [::], _ => y
  | a :: x', [::] => f a default :: zip_onto f default x' [::]
  | a :: x', b :: y' => f a b :: zip_onto f default x' y'
  end.

Lemma nth_zip_onto T f (default : T) x y i :
  nth default (zip_onto f default x y) i =
  if (i < size x)%N then f (nth default x i) (nth default y i) else nth default y i.
Proof. by elim: x y i => [|a x IH] [|b y] [|i] //=; rewrite IH ltnS ?nth_nil. Qed.

Section Lists.
Variable A : arithmetic.
Implicit Types x y z : seq A.

(* c x + y, and for polynomials x y + z. *)
Definition axpy c x y := if is_zero c then y else zip_onto (fma c) (naught A) x y.
Fixpoint convolve x y z :=
  if x is c :: x' then let w := axpy c y z in seq.head (naught A) w :: convolve x' y (behead w) else z.

(* The pseudo-remainder, for the relation c a^d = r(a). *)
Fixpoint remainder (fuel : nat) c d r x :=
  if fuel is fuel'.+1 then
    if (size x <= d)%N then x else remainder fuel' c d r (convolve r (drop d x) (axpy c (take d x) [::]))
  else x.

Definition polynomials (tidy : seq A -> seq A) (test : seq A -> bool) :=
  @Arithmetic (seq A) [::] [:: one A] (fun n => [:: of_integer A n]) (fun x y z => tidy (convolve x y z)) test.

Variables (R : comRingType) (m : model A R) (a : R).

Lemma nth_axpy c x y i : m (nth (naught A) (axpy c x y) i) = m c * m (nth (naught A) x i) + m (nth (naught A) y i).
Proof.
rewrite /axpy; case: ifP => [/(meaning_zero m)->|_]; first by rewrite mul0r add0r.
by rewrite nth_zip_onto; case: ltnP => [_|/(nth_default (naught A))->]; rewrite ?meaning_fma // meaning0 mulr0 add0r.
Qed.

Fixpoint value_at x : R := if x is c :: x' then value_at x' * a + m c else 0.

Lemma value_axpy c x y : value_at (axpy c x y) = m c * value_at x + value_at y.
Proof.
rewrite /axpy; case: ifP => [/(meaning_zero m)->|_]; first by rewrite mul0r add0r.
elim: x y => [|u x IH] y /=; first by rewrite mulr0 add0r.
by case: y => [|w y]; rewrite /= IH meaning_fma ?meaning0 /= ?addr0 mulrDr mulrA // mulrDl addrACA.
Qed.

Lemma value_convolve x y z : value_at (convolve x y z) = value_at x * value_at y + value_at z.
Proof.
elim: x z => [|c x IH] z /=; first by rewrite mul0r add0r.
rewrite IH [in RHS]mulrDl -addrA -value_axpy mulrDl mulrAC -addrA.
by case: (axpy c y z) => [|u w] //=; rewrite meaning0 mul0r !addr0.
Qed.

Lemma value_cut d x : value_at x = value_at (take d x) + a ^+ d * value_at (drop d x).
Proof.
elim: x d => [|c x IH] [|d] /=; rewrite ?expr0 ?mul1r ?mulr0 ?add0r //.
by rewrite (IH d) exprSr mulrDl addrAC mulrAC.
Qed.

Lemma value_remainder fuel c d r x :
  m c * a ^+ d = value_at r -> exists j, value_at (remainder fuel c d r x) = m c ^+ j * value_at x.
Proof.
move=> relation; elim: fuel x => [|fuel IH] x /=; first by exists 0%N; rewrite mul1r.
case: ifP => _; first by exists 0%N; rewrite mul1r.
set y := convolve _ _ _; have [j ->] := IH y; exists j.+1.
by rewrite value_convolve value_axpy -relation (value_cut d x) exprSr /= addr0 -!mulrA -mulrDr addrC.
Qed.

Lemma value_zero x : all (@is_zero A) x -> value_at x = 0.
Proof. by elim: x => //= c x IH /andP[/(meaning_zero m)-> /IH->]; rewrite mul0r addr0. Qed.

Lemma value_integers (c : seq bigZ) : value_at (map (of_integer A) c) = evaluate a (map integer c).
Proof. by rewrite /evaluate horner_Poly; elim: c => //= z c ->; rewrite meaning_integer. Qed.

Definition polynomials_model tidy (test : seq A -> bool) :
  (forall x, value_at (tidy x) = value_at x) -> (forall x, test x -> value_at x = 0) ->
  model (polynomials tidy test) R.
Proof.
move=> tidyK testP; apply: (@Model (polynomials tidy test) R value_at) testP => [||z|x y z] //=.
- by rewrite mul0r add0r meaning1.
- by rewrite mul0r add0r meaning_integer.
by rewrite tidyK value_convolve.
Defined.

End Lists.

(* Exact arithmetic in the base field: polynomials in its generator, which are divided only to test for 0. *)
Section Exact.
Variable K : base_field.
Let B := residues (characteristic K).
Let d := (size (polynomial K)).-1.

Definition vanishes : seq B -> bool :=
  let leading := item (polynomial K) d in let usable := invertible K leading in
  let lower := axpy (minus_one B) (take d (polynomial K)) [::] in
  fun x => usable && all (@is_zero B) (remainder (A := B) (size x) leading d lower (axpy (one B) x [::])).

Definition exact := polynomials id vanishes.

Variable F : extension K.

Lemma characteristic_vanishes : number F (characteristic K) = 0.
Proof. by apply/eqP; rewrite has_characteristic intdiv.dvdzz. Qed.

Let m : model B F := residues_model characteristic_vanishes.

Lemma value_exact (x : seq bigZ) : value_at m (generator F) x = evaluate (generator F) (map integer x).
Proof. by rewrite /evaluate horner_Poly; elim: x => //= z x ->. Qed.

Lemma vanishes_sound x : vanishes x -> value_at m (generator F) x = 0.
Proof.
rewrite /vanishes; set c := item _ _; set r := axpy _ (take _ _) _; set y := axpy _ x _.
case/andP=> /(number_neq0 F) c_neq0 /(value_zero m (generator F)).
have [|j ->] := @value_remainder B F m (generator F) (size x) c d r y.
  have := is_root F; rewrite -value_exact (value_cut m _ d) value_axpy meaningN1 mulN1r addr0.
  have -> : value_at m (generator F) (drop d (polynomial K)) = m c.
    rewrite /c /d /item; case/lastP: (polynomial K) => [|f z]; first by rewrite [RHS]number0.
    by rewrite size_rcons -cats1 drop_size_cat // nth_cat ltnn subnn /= mul0r add0r.
  by move/eqP; rewrite addrC addr_eq0 mulrC => /eqP.
rewrite value_axpy meaning1 mul1r addr0 => /eqP.
by rewrite mulf_eq0 (negbTE (expf_neq0 j c_neq0)) => /eqP.
Qed.

Definition exact_model : model exact F := polynomials_model (tidy := id) (fun x => erefl) vanishes_sound.

Lemma exact_meaning (x : seq bigZ) : exact_model x = evaluate (generator F) (map integer x).
Proof. exact: value_exact. Qed.

End Exact.

Global Opaque exact_model.
