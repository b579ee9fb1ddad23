import Walnut.Logic

/-!
# Morphisms, their fixed points and their images

A word is a function from the indices 0, 1, 2, ... to letters, which are numbers.
-/

namespace Walnut

/-- Each letter with its image. A letter that is not listed is erased. -/
abbrev Morphism := List (Nat × List Nat)

def imageOf (h : Morphism) (letter : Nat) : List Nat := (h.lookup letter).getD []

def applyTo (h : Morphism) (string : List Nat) : List Nat := string.flatMap (imageOf h)

/-- The image of a `letter` under the `n`-th power of `h`. -/
def iterate (h : Morphism) (letter : Nat) : (n : Nat) → List Nat
  | 0 => [letter]
  | n + 1 => applyTo h (iterate h letter n)

/-- The fixed point of `h` that begins with `letter`. Each power gives a longer prefix of it, so the `n`-th has the index `n`. -/
def fixedPoint (h : Morphism) (letter : Nat) (n : Nat) : Nat := (iterate h letter n).getD n 0

def prefixOf (word : Nat → Nat) (length : Nat) : List Nat := (List.range length).map word

/-- The image of a `word` has the letters of the images of its prefixes. -/
noncomputable def image (h : Morphism) (word : Nat → Nat) (n : Nat) : Nat :=
  least fun letter => ∃ length, (applyTo h (prefixOf word length))[n]? = some letter

/-! ## How first-order facts show that a word is such

`Starts i p` says that the image of the letter of `source` at `i` starts at `p` in `target`.
-/

section

variable (h : Morphism) (source target : Nat → Nat) (Starts : Nat → Nat → Prop)

/-- The `letters` stand from `p + offset` on, and the next image starts after them. -/
def Spells (i p offset : Nat) : (letters : List Nat) → Prop
  | [] => Starts (i + 1) (p + offset)
  | letter :: rest => target (p + offset) = letter ∧ Spells i p (offset + 1) rest

/-- The source has one of the `letters` at `i`, and its image stands at `p`. -/
def Follows (i p : Nat) : (letters : List Nat) → Prop
  | [] => 0 = 1
  | letter :: rest => (source i = letter ∧ Spells target Starts i p 0 (imageOf h letter)) ∨ Follows i p rest

variable {h source target Starts}

theorem prefixOf_succ (word : Nat → Nat) (length : Nat) : prefixOf word (length + 1) = prefixOf word length ++ [word length] := by
  simp [prefixOf, List.range_succ]

theorem Spells.extends {i p offset : Nat} {letters : List Nat} (spells : Spells target Starts i p offset letters) :
    ∃ next, Starts (i + 1) next ∧ prefixOf target (p + offset) ++ letters = prefixOf target next := by
  induction letters generalizing offset with
  | nil => exact ⟨_, spells, List.append_nil _⟩
  | cons letter rest ih =>
    obtain ⟨next, starts, same⟩ := ih spells.2
    exact ⟨next, starts, by rw [← same, ← Nat.add_assoc, prefixOf_succ, spells.1, List.append_assoc]; rfl⟩

theorem Follows.spells {i p : Nat} {letters : List Nat} (follows : Follows h source target Starts i p letters) :
    Spells target Starts i p 0 (imageOf h (source i)) := by
  induction letters with
  | nil => exact absurd follows Nat.zero_ne_one
  | cons _ _ ih => exact follows.elim (fun ⟨same, spells⟩ => same ▸ spells) ih

theorem image_of_prefix {letters : List Nat} (first : Starts 0 0) (step : ∀ i p, Starts i p → Follows h source target Starts i p letters)
    (i : Nat) : ∃ p, Starts i p ∧ applyTo h (prefixOf source i) = prefixOf target p := by
  induction i with
  | zero => exact ⟨0, first, rfl⟩
  | succ i ih =>
    obtain ⟨p, starts, same⟩ := ih
    obtain ⟨next, later, longer⟩ := (step i p starts).spells.extends
    exact ⟨next, later, by simpa [prefixOf_succ, applyTo, ← longer] using same⟩

theorem prefixOf_get {word : Nat → Nat} {length n letter : Nat} : (prefixOf word length)[n]? = some letter ↔ n < length ∧ word n = letter := by
  by_cases within : n < length <;> simp [prefixOf, within]

end

theorem fixedPoint_eq (h : Morphism) (letter : Nat) (word : Nat → Nat) (Starts : Nat → Nat → Prop) (letters : List Nat)
    (first : Starts 0 0) (step : ∀ i p, Starts i p → Follows h word word Starts i p letters)
    (begins : word 0 = letter) (grows : ∀ i p, Starts i p → i = 0 ∨ i < p) (n : Nat) : fixedPoint h letter n = word n := by
  have is_prefix : ∃ length, n < length ∧ iterate h letter n = prefixOf word length := by
    induction n with
    | zero => exact ⟨1, Nat.one_pos, begins ▸ rfl⟩
    | succ n ih =>
      obtain ⟨length, long, same⟩ := ih
      obtain ⟨p, starts, longer⟩ := image_of_prefix first step length
      exact ⟨p, by have := grows _ _ starts; omega, by rw [iterate, same, longer]⟩
  obtain ⟨length, long, same⟩ := is_prefix
  rw [fixedPoint, same, List.getD_eq_getElem?_getD, prefixOf_get.mpr ⟨long, rfl⟩, Option.getD_some]

theorem image_eq (h : Morphism) (source target : Nat → Nat) (Starts : Nat → Nat → Prop) (letters : List Nat)
    (first : Starts 0 0) (step : ∀ i p, Starts i p → Follows h source target Starts i p letters)
    (covers : ∀ n, ∃ i, ∀ p, Starts i p → n < p) (n : Nat) : image h source n = target n := by
  refine least_eq fun letter => ⟨fun ⟨length, found⟩ => ?_, fun is_letter => ?_⟩
  · obtain ⟨_, _, same⟩ := image_of_prefix first step length
    exact (prefixOf_get.mp (same ▸ found)).2.symm
  · obtain ⟨i, beyond⟩ := covers n
    obtain ⟨p, starts, same⟩ := image_of_prefix first step i
    exact ⟨i, same ▸ prefixOf_get.mpr ⟨beyond p starts, is_letter.symm⟩⟩

end Walnut
