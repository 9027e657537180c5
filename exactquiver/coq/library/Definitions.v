(* What the theorems mean. Of the library, a reader has to check this file only. *)
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint intdiv rat poly matrix vector ssrZ.
Import Num.Theory.
Set Implicit Arguments.
Local Open Scope ring_scope.

(* Data. Vertices, rows and columns count from 0, and a polynomial starts with its constant term.
   The base field is Q(a) or GF(p)(a), for a root a of the polynomial. A table lists matrices A0, A1, ... by rows,
   and stands for A0 + a A1 + ... *)
Record base_field := BaseField { characteristic : bigZ; polynomial : seq bigZ }.
Definition table := seq (seq (seq bigZ)).
Record arrow := Arrow { tail : nat; head : nat; entries : table; divisor : bigZ }.
Record representation := Representation { dimensions : seq nat; arrows : seq arrow }.
Record weight := Weight { numerators : seq bigZ; denominator : bigZ }.

Definition integer (z : bigZ) : int := int_of_Z (BigZ.to_Z z).
Definition fraction (p q : bigZ) : rat := (integer p)%:~R / (integer q)%:~R.
Definition item (row : seq bigZ) (j : nat) : bigZ := nth BigZ.zero row j.
Definition value (sigma : weight) (v : nat) : rat := fraction (item (numerators sigma) v) (denominator sigma).
Definition order (V : representation) : nat := size (dimensions V).
Definition dim (V : representation) (v : nat) : nat := nth 0%N (dimensions V) v.
Definition height (A : table) : nat := size (nth [::] A 0).

(* Shapes: no list is too long or too short, and nothing is divided by 0. Note that z mod 0 is z. *)
Definition invertible (K : base_field) (z : bigZ) := ~~ (z mod characteristic K =? 0)%bigZ.
Definition has_shape (m n : nat) (A : table) := all (fun rows => map size rows == nseq m n) A.
Definition well_formed (K : base_field) (V : representation) :=
  all (fun a => [&& tail a < order V, head a < order V, invertible K (divisor a)
                  & has_shape (dim V (head a)) (dim V (tail a)) (entries a)]%N) (arrows V).
Definition weight_fits (V : representation) (sigma : weight) :=
  (size (numerators sigma) == order V) && (0 <? denominator sigma)%bigZ.
Definition vectors_fit (V : representation) (B : seq table) :=
  all2 (fun A n => has_shape (height A) n A) B (dimensions V).

(* A field that contains the base field: it has that characteristic, and an element with that minimal polynomial. *)
Definition evaluate {F : ringType} (a : F) (c : seq int) : F := (Poly [seq n%:~R | n <- c]).[a].
Record extension (K : base_field) := Extension {
  carrier :> fieldType;
  generator : carrier;
  has_characteristic : forall n : int, (n%:~R == 0 :> carrier) = (integer (characteristic K) %| n)%Z;
  is_root : evaluate generator (map integer (polynomial K)) = 0;
  is_minimal : forall c, (size c < size (polynomial K))%N -> evaluate generator c = 0 ->
    all (dvdz (integer (characteristic K))) c }.

Section Definitions.
Variables (K : base_field) (F : extension K) (V : representation).

Definition entry (A : table) (i j : nat) : F :=
  evaluate (generator F) [seq integer (item (nth [::] rows i) j) | rows <- A].

(* V(v) is the space of columns of height [dim V v]. Matrices act on columns; *m is their product. *)
Definition as_matrix (m n : nat) (a : arrow) : 'M[F]_(m, n) :=
  \matrix_(i, j) (entry (entries a) i j / (integer (divisor a))%:~R).
Definition matrix_of (a : arrow) := as_matrix (dim V (head a)) (dim V (tail a)) a.

(* A family has a subspace of V(v) for each v. In [spanned B], the rows of table v of B span it. *)
Definition family := forall v : nat, {vspace 'cV[F]_(dim V v)}.
Definition zero : family := fun v => 0%VS.
Definition whole : family := fun v => fullv.
Definition spanned (B : seq table) : family := fun v =>
  let A := nth [::] B v in <<[seq \col_j entry A i j | i <- iota 0 (height A)]>>%VS.
Definition included (U W : family) := forall v, (U v <= W v)%VS.
Definition same (U W : family) := forall v, U v = W v.
Definition dimension_vector (W : family) := [seq \dim (W v) | v <- iota 0 (order V)].

Definition subrepresentation (W : family) :=
  forall a, List.In a (arrows V) -> forall x, x \in W (tail a) -> matrix_of a *m x \in W (head a).

Definition weigh (sigma : weight) (W : family) : rat :=
  \sum_(v < order V) value sigma v * (\dim (W v))%:R.

Definition semistable (sigma : weight) :=
  weigh sigma whole = 0 /\ forall W, subrepresentation W -> weigh sigma W <= 0.

Definition stable (sigma : weight) :=
  [/\ semistable sigma, ~ same whole zero
    & forall W, subrepresentation W -> weigh sigma W = 0 -> same W zero \/ same W whole].

(* The witnesses against semistability, and against stability. *)
Definition destabilizing (sigma : weight) (W : family) := subrepresentation W /\ weigh sigma W > 0.
Definition weightless (sigma : weight) (W : family) :=
  [/\ subrepresentation W, weigh sigma W = 0, ~ same W zero & ~ same W whole].

(* k is the King value: the greatest weight of a subrepresentation. S and T attain it, and all that do lie between. *)
Definition maximizers (sigma : weight) (k : rat) (S T : family) :=
  [/\ subrepresentation S /\ weigh sigma S = k,
      subrepresentation T /\ weigh sigma T = k,
      forall W, subrepresentation W -> weigh sigma W <= k
    & forall W, subrepresentation W -> weigh sigma W = k -> included S W /\ included W T].

(* The slope of U/L, and its semistability: the subrepresentations of U/L are the W/L with W between L and U. *)
Definition slope (sigma tau : weight) (L U : family) : rat :=
  (weigh sigma U - weigh sigma L) / (weigh tau U - weigh tau L).
Definition semistable_factor (sigma tau : weight) (L U : family) :=
  [/\ included L U, ~ same L U
    & forall W, subrepresentation W -> included L W -> included W U -> ~ same L W ->
        slope sigma tau L W <= slope sigma tau L U].

(* 0 = W 0 < W 1 < ... < W k = V, with semistable factors of decreasing slope. [steps] lists W 1 to W k. *)
Definition harder_narasimhan (sigma tau : weight) (steps : seq family) :=
  let W := nth zero (zero :: steps) in let k := size steps in
  [/\ forall v, (dim V v > 0)%N -> value tau v > 0,
      same (W k) whole,
      forall j, (j <= k)%N -> subrepresentation (W j),
      forall j, (j < k)%N -> semistable_factor sigma tau (W j) (W j.+1)
    & forall j, (j.+1 < k)%N -> slope sigma tau (W j) (W j.+1) > slope sigma tau (W j.+1) (W j.+2)].

(* For a space A of matrices, given as arrows from vertex 0 to vertex 1, the noncommutative rank r is the least value
   of codim U + dim AU over the subspaces U of V(0). S and T attain it, and all that do lie between. *)
Definition is_kronecker := (order V == 2%N) && all (fun a => (tail a, head a) == (0, 1)%N) (arrows V).
Definition moved (U : {vspace 'cV[F]_(dim V 0)}) : {vspace 'cV[F]_(dim V 1)} :=
  (\sum_(a <- arrows V) linfun (mulmx (as_matrix (dim V 1) (dim V 0) a)) @: U)%VS.
Definition cost U : nat := dim V 0 - \dim U + \dim (moved U).
Definition nc_rank (r : nat) S T :=
  [/\ is_kronecker, cost S = r, cost T = r, forall U, (r <= cost U)%N & forall U, cost U = r -> (S <= U <= T)%VS].

End Definitions.
