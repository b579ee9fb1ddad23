import Walnut.Morphism

/-! # Words of two indices, such as Sierpiński's carpet -/

namespace Walnut

/-- The fixed point with `letter` at the origin. Each image of `h` is a square with this `side`, and is listed row by row. -/
def planeFixedPoint (h : Morphism) (side letter x y : Nat) : Nat :=
  if side < 2 ∨ x + y = 0 then letter
  else (imageOf h (planeFixedPoint h side letter (x / side) (y / side))).getD (side * (x % side) + y % side) 0
termination_by x + y
decreasing_by
  have : x / side ≤ x / 2 := Nat.div_le_div_left (by omega) (by omega)
  have : y / side ≤ y / 2 := Nat.div_le_div_left (by omega) (by omega)
  omega

/-- The `letter` is at this `place` among some letters, whose places are counted from `offset` on. -/
def StandsAt (place letter offset : Nat) : (letters : List Nat) → Prop
  | [] => 0 = 1
  | first :: rest => (place = offset ∧ letter = first) ∨ StandsAt place letter (offset + 1) rest

theorem StandsAt.getD {place letter offset : Nat} {letters : List Nat} (stands : StandsAt place letter offset letters) :
    ∃ index, place = offset + index ∧ letters.getD index 0 = letter := by
  induction letters generalizing offset with
  | nil => exact absurd stands Nat.zero_ne_one
  | cons first rest ih =>
    rcases stands with ⟨here, same⟩ | later
    · exact ⟨0, here, same.symm⟩
    · obtain ⟨index, there, same⟩ := ih later
      exact ⟨index + 1, by omega, same⟩

theorem planeFixedPoint_eq (h : Morphism) (side letter : Nat) (word : Nat → Nat → Nat) (letters : List Nat) (two_le : 2 ≤ side)
    (begins : word 0 0 = letter)
    (tiles : ∀ x y, Cases (fun parent => StandsAt (side * (x % side) + y % side) (word x y) 0 (imageOf h parent)) (word (x / side) (y / side)) letters)
    (x y : Nat) : planeFixedPoint h side letter x y = word x y := by
  fun_induction planeFixedPoint h side letter x y with
  | case1 x y origin =>
    obtain ⟨rfl, rfl⟩ : x = 0 ∧ y = 0 := by omega
    exact begins.symm
  | case2 x y _ ih =>
    obtain ⟨index, place, same⟩ := (tiles x y).holds.getD
    rw [ih, place, Nat.zero_add, same]

end Walnut
