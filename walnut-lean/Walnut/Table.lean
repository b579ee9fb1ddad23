import Walnut.Automaton

/-!
# Tables, and loops over them that the kernel runs quickly

The kernel calculates on long numbers at once, but takes microseconds for each step of a definition. So a table is packed
into a few numbers, and read by shifts. The kernel also remembers each term that it has evaluated, which is why an index
is first made a literal, by `forced`. Nothing is proved of what a table holds: the checkers ask all that they need.
-/

namespace Walnut

/-- A shift copies its number, so a long table is a tree of pieces. -/
inductive Table where
  | leaf (bits : Nat)
  | node (split : Nat) (low high : Table)

/-- Its entries have this `width` in bits. -/
noncomputable def Table.get (table : Table) (width : Nat) : Nat → Nat :=
  table.rec (fun bits index => Nat.mod (Nat.shiftRight bits (Nat.mul width index)) (Nat.shiftLeft 1 width))
    fun split _ _ low high index => (Nat.ble split index).rec (low index) (high (Nat.sub index split))

/-- Each entry of the table is a row of so many `columns`. -/
noncomputable def Table.cell (table : Table) (columns width row column : Nat) : Nat :=
  Nat.mod (Nat.shiftRight (table.get (Nat.mul columns width) row) (Nat.mul width column)) (Nat.shiftLeft 1 width)

/-- Lists of any lengths, one after another. -/
def Table.slices (start entry : Nat → Nat) (list place : Nat) : Nat := entry (Nat.add (start list) place)

noncomputable def forced {α : Type} (n : Nat) (f : Nat → α) : α := n.rec (f 0) fun below _ => f (Nat.succ below)

noncomputable def both (left right : Bool) : Bool := left.rec false right

noncomputable def allBelow (count : Nat) (f : Nat → Bool) : Bool := count.rec true fun i rest => (f i).rec false rest

/-- The union of sets that are held as bits. -/
noncomputable def unionBelow (count : Nat) (f : Nat → Nat) : Nat := count.rec 0 fun i rest => Nat.lor (f i) rest

@[simp] theorem forced_eq {α : Type} (n : Nat) (f : Nat → α) : forced n f = f n := by cases n <;> rfl

@[simp] theorem both_iff (left right : Bool) : both left right = true ↔ left = true ∧ right = true := by
  cases left <;> simp [both]

@[simp] theorem allBelow_iff (count : Nat) (f : Nat → Bool) : allBelow count f = true ↔ ∀ i < count, f i = true := by
  induction count with
  | zero => exact iff_of_true rfl nofun
  | succ count ih =>
    rw [Nat.forall_lt_succ_right, ← ih, and_comm]
    exact both_iff (f count) (allBelow count f)

@[simp] theorem testBit_unionBelow (count : Nat) (f : Nat → Nat) (bit : Nat) :
    (unionBelow count f).testBit bit = true ↔ ∃ i < count, (f i).testBit bit = true := by
  induction count with
  | zero => simp [show unionBelow 0 f = 0 from rfl]
  | succ count ih =>
    show (f count ||| unionBelow count f).testBit bit = true ↔ _
    rw [Nat.exists_lt_succ_right, ← ih, Nat.testBit_or, Bool.or_eq_true, or_comm]

/-- The first so many rows pass. A long check is cut into theorems, since the kernel frees its memory after each. -/
def Checked (row : Nat → Bool) (count : Nat) : Prop := ∀ i < count, row i = true

theorem Checked.none {row : Nat → Bool} : Checked row 0 := fun _ impossible => absurd impossible (Nat.not_lt_zero _)

theorem Checked.more {row : Nat → Bool} {done : Nat} (earlier : Checked row done) (count : Nat)
    (later : allBelow count (fun i => forced (Nat.add done i) row) = true) : Checked row (done + count) := by
  intro i below
  by_cases early : i < done
  · exact earlier i early
  · have := (allBelow_iff _ _).mp later (i - done) (by omega)
    rwa [forced_eq, Nat.add_eq, Nat.add_sub_cancel' (by omega)] at this

end Walnut
