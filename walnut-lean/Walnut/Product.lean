import Walnut.Table

/-!
# Products

The `result` is claimed to accept exactly where the outputs of two automata, each on some of its tracks, have a relation.
The witness lists the triples of states that the three reach together, and which one follows on each symbol.
-/

namespace Walnut

structure Product where
  radices : List Nat
  (left right result : Automaton)
  (leftTracks rightTracks : List Nat)
  holds : (leftOutput rightOutput : Nat) → Prop
  [decides : ∀ a b, Decidable (holds a b)]
  /-- The triples have the numbers from 0 to this. -/
  last : Nat
  (leftState rightState resultState : (triple : Nat) → Nat)
  next : (triple symbol : Nat) → Nat

namespace Product

attribute [local instance] decides

def agrees (p : Product) (left right result : Nat) : Bool := decide (result ≠ 0 ↔ p.holds left right)

noncomputable def isAt (p : Product) (triple left right result : Nat) : Bool :=
  both (Nat.beq (p.leftState triple) left) (both (Nat.beq (p.rightState triple) right) (Nat.beq (p.resultState triple) result))

noncomputable def row (p : Product) (triple : Nat) : Bool :=
  forced (p.leftState triple) fun left => forced (p.rightState triple) fun right => forced (p.resultState triple) fun result =>
  both (p.isAt 0 0 0 0) <|
  both (forced (p.left.out left) fun a => forced (p.right.out right) fun b => forced (p.result.out result) (p.agrees a b)) <|
  allBelow (symbols p.radices) fun symbol => forced (p.next triple symbol) fun target =>
    both (Nat.ble target p.last) <| p.isAt target
      (p.left.next left (pickSymbol p.leftTracks p.radices symbol))
      (p.right.next right (pickSymbol p.rightTracks p.radices symbol))
      (p.result.next result symbol)

theorem sound (p : Product) (checked : Checked p.row (p.last + 1)) (xs : List Numeral) (fits : Walnut.radices xs = p.radices) :
    p.result.Accepts xs ↔ p.holds (p.left.output (pick p.leftTracks xs)) (p.right.output (pick p.rightTracks xs)) := by
  simp only [Checked, row, isAt, agrees, forced_eq, both_iff, allBelow_iff, Nat.beq_eq, Nat.ble_eq, decide_eq_true_eq] at checked
  have listed : ∃ triple ≤ p.last, p.leftState triple = p.left.state (pick p.leftTracks xs) ∧
      p.rightState triple = p.right.state (pick p.rightTracks xs) ∧ p.resultState triple = p.result.state xs := by
    induction xs using by_digits with
    | empty xs empty =>
      simp only [Automaton.state_of_empty _ empty, Automaton.state_of_empty _ (pick_of_empty _ empty)]
      exact ⟨0, Nat.zero_le _, (checked 0 (by omega)).1⟩
    | longer xs _ ih =>
      obtain ⟨triple, small, left, right, result⟩ := ih (by simpa using fits)
      rw [p.left.state_pick, p.right.state_pick, p.result.state_eq, ← left, ← right, ← result, fits]
      exact ⟨_, (checked triple (by omega)).2.2 (symbol xs) (fits ▸ symbol_lt xs)⟩
  obtain ⟨triple, small, left, right, result⟩ := listed
  simp only [Automaton.Accepts, Automaton.output, ← left, ← right, ← result]
  exact (checked triple (by omega)).2.1

end Product

end Walnut
