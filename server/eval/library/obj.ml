(* Only what does not depend on how OCaml lays out its values. *)

open Obj

external repr : 'a -> t = "%identity"
external obj : t -> 'a = "%identity"
external magic : 'a -> 'b = "%identity"
external is_block : t -> bool = "is_block"
external tag : t -> int = "tag"
external size : t -> int = "%length"
external field : t -> int -> t = "%element"
external set_field : t -> int -> t -> unit = "%set_element"
external dup : t -> t = "copy"

let is_int value = not (is_block value)
let first_non_constant_constructor_tag = 0
let last_non_constant_constructor_tag = 243
let lazy_tag = 246
let closure_tag = 247
let object_tag = 248
let no_scan_tag = 251
let string_tag = 252
let double_tag = 253
let custom_tag = 255
let int_tag = 1000

module Extension_constructor = struct
  type t = extension_constructor

  let of_val value : t =
    let value = repr value in
    if tag value = object_tag then obj value
    else if tag value = 0 && size value > 0 && tag (field value 0) = object_tag then obj (field value 0)
    else invalid_arg "Obj.extension_constructor"

  let name (constructor : t) : string = obj (field (repr constructor) 0)
  let id (constructor : t) : int = obj (field (repr constructor) 1)
end

let extension_constructor = Extension_constructor.of_val
let extension_name = Extension_constructor.name
let extension_id = Extension_constructor.id
