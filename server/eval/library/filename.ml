(* Names are those of Unix on every system. *)

let current_dir_name = "."
let parent_dir_name = ".."
let dir_sep = "/"
let null = "/dev/null"

let concat folder name =
  if folder = "" || String.ends_with ~suffix:"/" folder then folder ^ name else folder ^ "/" ^ name

let is_relative path = not (String.starts_with ~prefix:"/" path)
let is_implicit path = List.for_all (fun prefix -> not (String.starts_with ~prefix path)) [ "/"; "./"; "../" ]
let check_suffix path suffix = String.ends_with ~suffix path
let without_last count path = String.sub path 0 (String.length path - count)

let chop_suffix_opt ~suffix path =
  if check_suffix path suffix then Some (without_last (String.length suffix) path) else None

let chop_suffix path suffix =
  match chop_suffix_opt ~suffix path with Some rest -> rest | None -> invalid_arg "Filename.chop_suffix"

let rec without_final_slashes path =
  if check_suffix path "/" && path <> "/" then without_final_slashes (without_last 1 path) else path

let after_last c path =
  match String.rindex_opt path c with
  | Some i -> String.sub path (i + 1) (String.length path - i - 1)
  | None -> path

let basename path =
  match without_final_slashes path with "" -> "." | "/" -> "/" | path -> after_last '/' path

let dirname path =
  let path = without_final_slashes path in
  match without_last (String.length (after_last '/' path)) path with
  | "" -> "."
  | folder -> without_final_slashes folder

(* The dots at the start of a name begin no extension. *)
let extension path =
  let name = after_last '/' path in
  let suffix = "." ^ after_last '.' name in
  match chop_suffix_opt ~suffix name with
  | Some stem when String.exists (fun c -> c <> '.') stem -> suffix
  | _ -> ""

let remove_extension path = without_last (String.length (extension path)) path

let chop_extension path =
  if extension path = "" then invalid_arg "Filename.chop_extension" else remove_extension path

let quote word = "'" ^ String.concat "'\\''" (String.split_on_char '\'' word) ^ "'"

let quote_command program ?stdin ?stdout ?stderr arguments =
  let redirect operator = function Some path -> operator ^ quote path | None -> "" in
  String.concat " " (List.map quote (program :: arguments))
  ^ redirect " <" stdin ^ redirect " >" stdout
  ^ if stderr <> None && stderr = stdout then " 2>&1" else redirect " 2>" stderr

let temp_dir_name =
  Option.value (List.find_map Sys.getenv_opt [ "TMPDIR"; "TEMP" ]) ~default:"/tmp"

let temporary_folder = ref temp_dir_name
let get_temp_dir_name () = !temporary_folder
let set_temp_dir_name folder = temporary_folder := folder

(* Tries random names until [create] takes one. *)
let with_fresh_name folder prefix suffix create =
  let state = Random.State.make_self_init () in
  let rec attempt left =
    let name = Printf.sprintf "%s%06x%s" prefix (Random.State.int state 0x1000000) suffix in
    let path = concat (Option.value folder ~default:!temporary_folder) name in
    try (path, create path) with Sys_error _ when left > 0 -> attempt (left - 1)
  in
  attempt 20

let open_temp_file ?(mode = []) ?(perms = 0o600) ?temp_dir prefix suffix =
  with_fresh_name temp_dir prefix suffix (open_out_gen (Open_creat :: Open_excl :: mode) perms)

let temp_file ?temp_dir prefix suffix =
  let path, channel = open_temp_file ?temp_dir prefix suffix in
  close_out channel;
  path

let temp_dir ?temp_dir ?(perms = 0o700) prefix suffix =
  fst (with_fresh_name temp_dir prefix suffix (fun path -> Sys.mkdir path perms))
