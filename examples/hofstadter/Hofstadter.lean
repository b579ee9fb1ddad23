import Statement

open Statement

/-- Hofstadter's G. The `min` shows Lean that the recursion ends, and `G_succ` shows that it changes nothing. -/
def G : Nat → Nat
  | 0 => 0
  | n + 1 => n + 1 - G (min (G n) n)

theorem G_le (n : Nat) : G n ≤ n := by
  cases n <;> simp [G]

theorem G_succ (n : Nat) : G (n + 1) = n + 1 - G (G n) := by
  rw [G, Nat.min_eq_left (G_le n)]

/-- The guess is the graph of `G`, by induction with the first two sentences of `proof.txt`. -/
theorem g_iff (n value : Nat) : g n value ↔ value = G n := by
  induction n using Nat.strongRecOn generalizing value with
  | ind n earlier =>
    suffices found : g n (G n) from ⟨fun also => g_is_a_function _ _ _ also found, fun same => same ▸ found⟩
    cases n with
    | zero => simpa [G] using sentence1
    | succ n =>
      have := sentence2 (n + 1)
      have := G_le n
      grind [G_succ]

/-- `G` pauses exactly where the Fibonacci word has a 1. -/
theorem G_pauses (n : Nat) : G (n + 1) = G n ↔ F n = 1 := by
  simpa [g_iff] using sentence3 n

#print axioms G_pauses
