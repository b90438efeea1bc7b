open Str

type regexp = Regexp.t * int

let string_before text i = String.sub text 0 i
let string_after text i = String.sub text i (String.length text - i)
let first_chars = string_before
let last_chars text count = string_after text (String.length text - count)
let between text start stop = String.sub text start (stop - start)

let quote text =
  let quoted c = (if String.contains "[]*.\\?+^$" c then "\\" else "") ^ String.make 1 c in
  String.concat "" (List.map quoted (List.of_seq (String.to_seq text)))

let regexp source = Regexp.parse Fun.id source
let regexp_case_fold source = Regexp.parse Regexp.either_case source
let regexp_string text = regexp (quote text)
let regexp_string_case_fold text = regexp_case_fold (quote text)

(* Matching *)

(* The bounds of the groups of the last match. It is empty if that has failed. *)
let last = ref [||]

let matches ~is_partial regexp text start =
  last := Regexp.match_at ~is_partial regexp text start;
  Array.length !last > 0

let check_start caller text start = if start < 0 || start > String.length text then invalid_arg caller

let string_match regexp text start =
  check_start "Str.string_match" text start;
  matches ~is_partial:false regexp text start

let string_partial_match regexp text start =
  check_start "Str.string_partial_match" text start;
  matches ~is_partial:true regexp text start

let rec search step regexp text i =
  if i < 0 || i > String.length text then None
  else if matches ~is_partial:false regexp text i then Some i
  else search step regexp text (i + step)

let found = function Some i -> i | None -> raise Not_found
let search_forward regexp text i = check_start "Str.search_forward" text i; found (search 1 regexp text i)
let search_backward regexp text i = check_start "Str.search_backward" text i; found (search (-1) regexp text i)

let bound caller at =
  if at < 0 || at >= Array.length !last then invalid_arg caller
  else if !last.(at) < 0 then raise Not_found
  else !last.(at)

let group_beginning group = bound "Str.group_beginning" (2 * group)
let group_end group = bound "Str.group_end" ((2 * group) + 1)
let match_beginning () = group_beginning 0
let match_end () = group_end 0

let matched_group group text =
  let start = bound "Str.matched_group" (2 * group) in
  between text start (group_end group)

let matched_string text = matched_group 0 text

(* Replacing *)

let replace_matched template text =
  let result = Buffer.create 0 in
  let rec from i =
    if i < String.length template then
      if template.[i] <> '\\' then (Buffer.add_char result template.[i]; from (i + 1))
      else if i + 1 = String.length template then failwith "Str.replace: illegal backslash sequence"
      else begin
        (match template.[i + 1] with
        | '\\' -> Buffer.add_char result '\\'
        | '0' .. '9' as digit -> (
          try Buffer.add_string result (matched_group (Char.code digit - Char.code '0') text)
          with Not_found | Invalid_argument _ -> failwith "Str.replace: reference to unmatched group")
        | _ -> Buffer.add_substring result template i 2);
        from (i + 2)
      end
  in
  from 0;
  Buffer.contents result

(* After a match of nothing, the search goes on one character later. *)
let substitute most regexp replacement text =
  let rec from count copied search_from parts =
    match if count = most then None else search 1 regexp text search_from with
    | None -> String.concat "" (List.rev (string_after text copied :: parts))
    | Some start ->
      let stop = match_end () in
      from (count + 1) stop (max stop (start + 1)) (replacement text :: between text copied start :: parts)
  in
  from 0 0 0 []

let global_substitute regexp replacement text = substitute max_int regexp replacement text
let substitute_first regexp replacement text = substitute 1 regexp replacement text
let global_replace regexp template text = global_substitute regexp (replace_matched template) text
let replace_first regexp template text = substitute_first regexp (replace_matched template) text

(* Splitting *)

(* The next delimiter that ends after [start]. *)
let next_delimiter regexp text start =
  match search 1 regexp text start with
  | Some _ when match_end () = start -> search 1 regexp text (start + 1)
  | found -> found

(* The fields from [start] on, each with the delimiter after it, and then the rest of the text. *)
let fields regexp text start most =
  let rec from start left earlier =
    match if left = 1 then None else next_delimiter regexp text start with
    | None -> (List.rev earlier, string_after text start)
    | Some stop -> from (match_end ()) (left - 1) ((between text start stop, matched_string text) :: earlier)
  in
  from start most []

let bounded_split regexp text most =
  let start = if string_match regexp text 0 then match_end () else 0 in
  let ended, rest = fields regexp text start most in
  List.map fst ended @ if rest = "" then [] else [ rest ]

let bounded_split_delim regexp text most =
  let ended, rest = fields regexp text 0 most in
  if text = "" then [] else List.map fst ended @ [ rest ]

let bounded_full_split regexp text most =
  let ended, rest = fields regexp text 0 most in
  let unless_empty field = if field = "" then [] else [ Text field ] in
  List.concat_map (fun (field, delimiter) -> unless_empty field @ [ Delim delimiter ]) ended @ unless_empty rest

let split regexp text = bounded_split regexp text 0
let split_delim regexp text = bounded_split_delim regexp text 0
let full_split regexp text = bounded_full_split regexp text 0
