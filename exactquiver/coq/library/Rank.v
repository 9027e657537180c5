(* The noncommutative rank of a space of matrices is n minus the King value for the weight (1, -1). *)
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat matrix vector zify.
From ExactQuiver Require Import Definitions Numbers Families Bases King.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.Theory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Rank.
Variables (K : base_field) (V : representation).
Let sigma := Weight [:: 1%bigZ; BigZ.opp 1] 1.

Definition check_rank (r : nat) (S T : bases) (proofs : maximality) :=
  is_kronecker V && check_maximizers K V sigma (of_nat (dim V 0) - of_nat r) 1 S T proofs.

Variable F : extension K.

Section Kronecker.
Hypothesis kronecker : is_kronecker V.

Definition generated (U : {vspace 'cV[F]_(dim V 0)}) : family F V :=
  fun v => match v with 0 => U | 1 => moved F V U | _ => 0%VS end%N.

Lemma subrepresentationE (W : family F V) : subrepresentation W <-> (moved F V (W 0%N) <= W 1%N)%VS.
Proof.
rewrite /subrepresentation /moved; case/andP: kronecker => _.
elim: (arrows V) => [|[t h A c] rest IH] /=; first by rewrite big_nil sub0v.
case/andP=> /eqP[-> ->] /IH[IH1 IH2]; rewrite big_cons subv_add; split=> [invariant|/andP[/subvP first others]].
  rewrite IH1 ?andbT => [|a ?]; last by apply: invariant; right.
  by apply/subvP=> _ /memv_imgP[x Wx ->]; rewrite lfunE; apply: (invariant _ (or_introl erefl)).
by move=> a [<- x Wx|]; [apply: first; rewrite -linear_mapE memv_img | apply: IH2].
Qed.

Lemma weigh_kronecker (W : family F V) : weigh sigma W = ((\dim (W 0%N))%:Z - (\dim (W 1%N))%:Z)%:~R.
Proof.
rewrite weighE integer1 divr1 /measure; case/andP: kronecker => /eqP-> _.
by rewrite !big_ord_recl big_ord0 /item /= integerN integer1 mul1r mulN1r addr0.
Qed.

End Kronecker.

Theorem rank_sound r S T proofs : check_rank r S T proofs -> nc_rank F V r (spanned F V S 0%N) (spanned F V T 0%N).
Proof.
case/andP=> kronecker /(maximizers_sound F); move: (spanned F V S) (spanned F V T) => {}S {}T.
rewrite /fraction integer1 divr1 integerB !integer_nat => -[attainedS attainedT greatest extremes].
have sub U : subrepresentation (generated U) by apply/subrepresentationE => //; apply: subvv.
have weight_of U : weigh sigma (generated U) = ((dim V 0)%:Z - (cost F V U)%:Z)%:~R.
  rewrite weigh_kronecker //; congr (_%:~R); have := dimv_le (generated U) 0; rewrite /cost /=.
  by move: (\dim U) (\dim (moved F V U)); lia.
have least U : (r <= cost F V U)%N by have := greatest _ (sub U); rewrite weight_of ler_int; lia.
have attains (W : family F V) : subrepresentation W /\ weigh sigma W = ((dim V 0)%:Z - r%:Z)%:~R ->
    cost F V (W 0%N) = r.
  case=> /(subrepresentationE kronecker)/dimvS; rewrite weigh_kronecker // => + /intr_inj.
  have := least (W 0%N); have := dimv_le W 0; rewrite /cost.
  by move: (\dim (W 0%N)) (\dim (W 1%N)) (\dim (moved F V _)); lia.
split; rewrite ?attains // => U costU; have [|SU UT] := extremes _ (sub U); first by rewrite weight_of costU.
by rewrite (SU 0%N) (UT 0%N).
Qed.

End Rank.
