import Walnut.Numeral

/-! # Automata that read strings of digits side by side -/

namespace Walnut

/-- It starts in the state 0. -/
structure Machine where
  next : (state symbol : Nat) → Nat
  out : (state : Nat) → Nat

/-- It reads the most significant digits first, so leading zeros must leave it in the start. -/
structure Automaton extends Machine where
  padded : next 0 0 = 0

def Automaton.state (A : Automaton) (xs : List Numeral) : Nat :=
  if total xs = 0 then 0 else A.next (A.state (parents xs)) (symbol xs)
termination_by total xs
decreasing_by have := total_parents xs; omega

def Automaton.output (A : Automaton) (xs : List Numeral) : Nat := A.out (A.state xs)

def Automaton.Accepts (A : Automaton) (xs : List Numeral) : Prop := A.output xs ≠ 0

/-- The output if it reads the least significant digits first, from a `state` on. -/
def Machine.lsdOutput (M : Machine) (xs : List Numeral) (state : Nat := 0) : Nat :=
  if total xs = 0 then M.out state else M.lsdOutput (parents xs) (M.next state (symbol xs))
termination_by total xs
decreasing_by have := total_parents xs; omega

theorem Automaton.state_of_empty (A : Automaton) {xs : List Numeral} (empty : total xs = 0) : A.state xs = 0 := by
  rw [Automaton.state, if_pos empty]

theorem Automaton.state_eq (A : Automaton) (xs : List Numeral) :
    A.state xs = A.next (A.state (parents xs)) (symbol xs) := by
  by_cases empty : total xs = 0
  · rw [parents_of_empty empty, symbol_of_empty empty, A.state_of_empty empty, A.padded]
  · rw [Automaton.state, if_neg empty]

theorem Automaton.state_pick (A : Automaton) (places : List Nat) (xs : List Numeral) :
    A.state (pick places xs) = A.next (A.state (pick places (parents xs))) (pickSymbol places (radices xs) (symbol xs)) := by
  rw [A.state_eq, parents_pick, symbol_pick]

def Automaton.always : Automaton := ⟨⟨fun _ _ => 0, fun _ => 1⟩, rfl⟩

theorem Automaton.always_accepts (xs : List Numeral) : Automaton.always.Accepts xs := Nat.one_ne_zero

theorem Automaton.always_iff {p : Prop} (holds : p) : Automaton.always.Accepts [] ↔ p :=
  iff_of_true (always_accepts _) holds

theorem Automaton.never_iff {p : Prop} (fails : ¬ p) : ¬ Automaton.always.Accepts [] ↔ p :=
  iff_of_false (not_not_intro (always_accepts _)) fails

/-- With no tracks, the start has the answer. -/
theorem Automaton.accepts_nil {A : Automaton} (start : Nat.beq (A.out 0) 0 = false) : A.Accepts [] := by
  rw [Automaton.Accepts, Automaton.output, A.state_of_empty rfl]
  exact Nat.ne_of_beq_eq_false start

theorem Automaton.rejects_nil {A : Automaton} (start : Nat.beq (A.out 0) 0 = true) : ¬ A.Accepts [] := by
  rw [Automaton.Accepts, Automaton.output, A.state_of_empty rfl]
  exact not_not_intro (Nat.eq_of_beq_eq_true start)

end Walnut
