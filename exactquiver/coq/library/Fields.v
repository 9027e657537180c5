(* Some extensions: the complex numbers contain Q and Q(i), and a field of characteristic p contains GF(p). *)
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint intdiv poly zify.
From ExactQuiver Require Import Definitions Numbers.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Definition prime_extension (F : fieldType) (p : bigZ) :
  (forall n : int, (n%:~R == 0 :> F) = (integer p %| n)%Z) -> extension (BaseField p [:: 0; 1]%bigZ).
Proof.
move=> char_p; apply: (@Extension (BaseField p _) F 0 char_p); first by rewrite /evaluate horner_Poly /= mulr0 add0r.
by case=> [|n [|]] // _; rewrite /evaluate horner_Poly /= mulr0 add0r andbT => /eqP; rewrite char_p.
Defined.

Definition in_characteristic (F : fieldType) (p : bigZ) :
  `|integer p|%N \in [char F] -> extension (BaseField p [:: 0; 1]%bigZ).
Proof.
move=> char_p; apply: (prime_extension F) => n; rewrite dvdzE (dvdn_charf char_p).
by case: n => n //; rewrite NegzE mulrNz oppr_eq0.
Defined.

(* A [numClosedFieldType] is R[i] for a real closed field R. *)
Definition rationals (C : numClosedFieldType) : extension (BaseField 0 [:: 0; 1]%bigZ).
Proof. by apply: (prime_extension C) => n; rewrite intr_eq0 integer0 dvd0z. Defined.

Definition gaussian_rationals (C : numClosedFieldType) : extension (BaseField 0 [:: 1; 0; 1]%bigZ).
Proof.
apply: (@Extension _ C 'i) => [n||]; rewrite /evaluate /= ?integer0.
- by rewrite intr_eq0 dvd0z.
- by rewrite !horner_cons horner0 integer1 mul0r add0r mul1r addr0 -expr2 sqrCi addNr.
have independent (x y : int) : y%:~R * 'i + x%:~R = 0 :> C -> (x == 0) && (y == 0).
  rewrite addrC mulrC => null; have := Re_rect (realz C x) (realz C y); have := Im_rect (realz C x) (realz C y).
  by rewrite null !raddf0 -!(intr_eq0 C) => <- <-; rewrite eqxx.
case=> [|x [|y [|]]] // _; rewrite horner_Poly /= mul0r add0r andbT ![dvdz 0 _]dvd0z.
  by move/eqP; rewrite intr_eq0.
exact: independent.
Defined.
