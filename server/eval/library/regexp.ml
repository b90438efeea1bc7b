(* The regular expressions of [Str], matched by backtracking. *)

type t =
  | One of (char -> bool)
  | Sequence of t list
  | Either of t * t
  | Repeat of t
  | Group of int * t
  | Same_as of int
  | Line_start
  | Line_end
  | Word_boundary

let either_case test c = test (Char.lowercase c) || test (Char.uppercase c)

(* The expression, and how many groups it has. [widen] is applied to the test of each character. *)
let parse widen source =
  let next = ref 0 and groups = ref 0 in
  let is_at text =
    !next + String.length text <= String.length source && String.sub source !next (String.length text) = text in
  let eat text = is_at text && (next := !next + String.length text; true) in
  let has_ended () = !next >= String.length source in
  let take () = incr next; source.[!next - 1] in
  let rec ranges found =
    if has_ended () then failwith "[ class not closed by ]"
    else if found <> [] && eat "]" then found
    else
      let low = take () in
      let is_range = is_at "-" && (not (is_at "-]")) && !next + 1 < String.length source in
      ranges ((low, if is_range then (incr next; take ()) else low) :: found)
  in
  let rec alternatives () =
    let first = Sequence (sequence []) in
    if eat "\\|" then Either (first, alternatives ()) else first
  and sequence parts =
    if has_ended () || is_at "\\|" || is_at "\\)" then List.rev parts else sequence (repeated (atom ()) :: parts)
  and repeated inner =
    if eat "*" then repeated (Repeat inner)
    else if eat "+" then repeated (Sequence [ inner; Repeat inner ])
    else if eat "?" then repeated (Either (inner, Sequence []))
    else inner
  and atom () =
    match take () with
    | '.' -> One (fun c -> c <> '\n')
    | '^' -> Line_start
    | '$' -> Line_end
    | '[' ->
      let is_negated = eat "^" in
      let ranges = ranges [] in
      let is_listed = widen (fun c -> List.exists (fun (low, high) -> low <= c && c <= high) ranges) in
      let table = Array.init 256 (fun code -> is_listed (Char.chr code) <> is_negated) in
      One (fun c -> table.(Char.code c))
    | '\\' when eat "(" ->
      incr groups;
      let number = !groups in
      let inner = alternatives () in
      if eat "\\)" then Group (number, inner) else failwith "\\( group not closed by \\)"
    | '\\' when eat "b" -> Word_boundary
    | '\\' when not (has_ended ()) -> (
      match take () with
      | '1' .. '9' as digit -> Same_as (Char.code digit - Char.code '0')
      | c -> One (widen (Char.equal c)))
    | c -> One (widen (Char.equal c))
  in
  let whole = alternatives () in
  if has_ended () then (whole, !groups) else failwith "spurious \\) in regular expression"

let is_word text i =
  i >= 0 && i < String.length text
  && match text.[i] with
     | 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' | '\192' .. '\214' | '\216' .. '\246' | '\248' .. '\255' -> true
     | _ -> false

(* If the expression matches at [start], where each group starts and ends, or -1 for one that took
   no part. Group 0 is the whole. A partial match may stop at the end of the text. *)
let match_at ~is_partial (whole, groups) text start =
  let size = String.length text and bounds = Array.make (2 * (groups + 1)) (-1) in
  let accept i = bounds.(0) <- start; bounds.(1) <- i; true in
  let ran_out i = is_partial && i = size && accept i in
  let rec run expression i (next : int -> bool) =
    match expression with
    | One test -> if i < size then test text.[i] && next (i + 1) else ran_out i
    | Sequence [] -> next i
    | Sequence (first :: rest) -> run first i (fun j -> run (Sequence rest) j next)
    | Either (first, second) -> run first i next || run second i next
    | Repeat (One test) ->
      let rec last_from j = if j < size && test text.[j] then last_from (j + 1) else j in
      let rec back_from j = j >= i && (next j || back_from (j - 1)) in
      let last = last_from i in
      ran_out last || back_from last
    | Repeat inner -> run inner i (fun j -> j > i && run expression j next) || next i
    | Group (number, inner) ->
      run inner i (fun j ->
          let before = Array.sub bounds (2 * number) 2 in
          Array.blit [| i; j |] 0 bounds (2 * number) 2;
          next j || (Array.blit before 0 bounds (2 * number) 2; false))
    | Same_as number ->
      number <= groups && bounds.(2 * number) >= 0
      &&
      let again = String.sub text bounds.(2 * number) (bounds.((2 * number) + 1) - bounds.(2 * number)) in
      run (Sequence (List.map (fun c -> One (Char.equal c)) (List.of_seq (String.to_seq again)))) i next
    | Line_start -> (i = 0 || text.[i - 1] = '\n') && next i
    | Line_end -> (i = size || text.[i] = '\n') && next i
    | Word_boundary -> is_word text (i - 1) <> is_word text i && next i
  in
  if run whole start accept then bounds else [||]
