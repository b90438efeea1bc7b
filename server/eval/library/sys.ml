open Sys

external arguments : unit -> string array = "arguments"
external files : string -> string list -> string array = "files"
external getenv_opt : string -> string option = "variable"
external run_command : string -> int = "command"
external time : unit -> float = "running_time"
external opaque_identity : 'a -> 'a = "%identity"

let argv = arguments ()
let executable_name = argv.(0)
let getenv name = match getenv_opt name with Some value -> value | None -> raise Not_found
let command line = run_command line
let kind_of path = (files "kind" [ path ]).(0)
let file_exists path = match kind_of path with _ -> true | exception Sys_error _ -> false
let is_directory path = kind_of path = "directory"
let is_regular_file path = kind_of path = "file"
let remove path = ignore (files "remove" [ path ])
let rename path target = ignore (files "rename" [ path; target ])
let readdir path = files "list" [ path ]
let mkdir path (_ : int) = ignore (files "make_directory" [ path ])
let rmdir path = ignore (files "remove_directory" [ path ])
let chdir path = ignore (files "enter_directory" [ path ])
let getcwd () = (files "current_directory" []).(0)

(* A program sees the same system everywhere. *)
let interactive = ref false
let os_type = "Unix"
let unix = true
let win32 = false
let cygwin = false
let backend_type = Bytecode
let word_size = 64
let int_size = 63
let big_endian = false
let max_array_length = (1 lsl 54) - 1
let max_floatarray_length = max_array_length
let max_string_length = (8 * max_array_length) - 1
let ocaml_version = "5.3.0"
let ocaml_release = { major = 5; minor = 3; patchlevel = 0; extra = None }
let development_version = false
let runtime_variant () = ""

exception Break
