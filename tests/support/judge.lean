-- For each STEM, prints whether `bv_decide` would accept STEM.lrat as a refutation of STEM.cnf.
import Lean.Meta.Tactic.BVDecide.LRAT.Trim
import Std.Tactic.BVDecide.LRAT
open Std.Tactic.BVDecide

def clauseOf (line : String) : Std.Sat.CNF.Clause Nat :=
  (line.splitOn " ").filterMap fun word =>
    word.toInt?.bind fun n => if n == 0 then none else some (n.natAbs - 1, n > 0)

def main (stems : List String) : IO Unit := do
  for stem in stems do
    let lines ← IO.FS.lines (stem ++ ".cnf")
    let cnf : Std.Sat.CNF Nat := ⟨(lines.extract 1).map clauseOf⟩
    let bytes ← IO.FS.readBinFile (stem ++ ".lrat")
    match LRAT.parseLRATProof bytes >>= Lean.Meta.Tactic.BVDecide.LRAT.trim with
    | .ok steps => IO.println (LRAT.check steps cnf)
    | .error _ => IO.println false
