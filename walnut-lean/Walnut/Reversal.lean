import Walnut.Table

/-!
# Reversals

The `result` is claimed to give what the `source` does when it reads the least significant digits first. The witness says,
for each state of the result, what the source makes of the digits so far from each of its own states.
-/

namespace Walnut

structure Reversal where
  radices : List Nat
  source : Machine
  result : Automaton
  /-- The last states of the two. -/
  (sourceLast last : Nat)
  output : (state sourceState : Nat) → Nat

namespace Reversal

noncomputable def row (r : Reversal) (state : Nat) : Bool :=
  both (Nat.beq (r.result.out state) (r.output state 0)) <|
  allBelow (Nat.succ r.sourceLast) fun source => both (Nat.beq (r.output 0 source) (r.source.out source)) <|
  allBelow (symbols r.radices) fun symbol => forced (r.result.next state symbol) fun target =>
    both (Nat.ble target r.last) <| both (Nat.ble (r.source.next source symbol) r.sourceLast) <|
    Nat.beq (r.output target source) (r.output state (r.source.next source symbol))

theorem sound (r : Reversal) (checked : Checked r.row (r.last + 1)) (xs : List Numeral) (fits : Walnut.radices xs = r.radices) :
    r.source.lsdOutput xs = r.result.output xs := by
  simp only [Checked, row, forced_eq, both_iff, allBelow_iff, Nat.beq_eq, Nat.ble_eq] at checked
  have listed : r.result.state xs ≤ r.last ∧ ∀ source ≤ r.sourceLast, r.source.lsdOutput xs source = r.output (r.result.state xs) source := by
    induction xs using by_digits with
    | empty xs empty =>
      rw [r.result.state_of_empty empty]
      refine ⟨Nat.zero_le _, fun source small => ?_⟩
      rw [Machine.lsdOutput, if_pos empty, ((checked 0 (by omega)).2 source (by omega)).1]
    | longer xs filled ih =>
      obtain ⟨small, outputs⟩ := ih (by simpa using fits)
      have step (source : Nat) (within : source ≤ r.sourceLast) :=
        ((checked (r.result.state (parents xs)) (by omega)).2 source (by omega)).2 (symbol xs) (fits ▸ symbol_lt xs)
      rw [r.result.state_eq]
      refine ⟨(step 0 (Nat.zero_le _)).1, fun source within => ?_⟩
      rw [Machine.lsdOutput, if_neg filled, outputs _ (step source within).2.1, (step source within).2.2]
  rw [listed.2 0 (Nat.zero_le _), Automaton.output, (checked _ (by omega)).1]

end Reversal

end Walnut
