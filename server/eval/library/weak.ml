(* A weak pointer may keep its value for as long as it likes. These always do. *)

type 'a t = { cells : 'a option array }

let check_part caller weak start count =
  if start < 0 || count < 0 || start > Array.length weak.cells - count then invalid_arg caller

let create size = if size < 0 then invalid_arg "Weak.create" else { cells = Array.make size None }
let length weak = Array.length weak.cells
let set weak i value = check_part "Weak.set" weak i 1; weak.cells.(i) <- value
let get weak i = check_part "Weak.get" weak i 1; weak.cells.(i)
let get_copy weak i = Option.map (fun value -> Obj.obj (Obj.dup (Obj.repr value))) (get weak i)
let check weak i = check_part "Weak.check" weak i 1; weak.cells.(i) != None
let fill weak start count value = check_part "Weak.fill" weak start count; Array.fill weak.cells start count value

let blit source start target offset count =
  check_part "Weak.blit" source start count;
  check_part "Weak.blit" target offset count;
  Array.blit source.cells start target.cells offset count

module Make (H : Hashtbl.HashedType) = struct
  module Table = Hashtbl.Make (H)

  type data = H.t
  type t = data Table.t

  let create = Table.create
  let clear = Table.clear
  let add set x = Table.add set x x
  let remove = Table.remove
  let find = Table.find
  let find_opt = Table.find_opt
  let find_all = Table.find_all
  let mem = Table.mem
  let merge set x = match find_opt set x with Some own -> own | None -> add set x; x
  let iter f set = Table.iter (fun _ x -> f x) set
  let fold f set total = Table.fold (fun _ x total -> f x total) set total
  let count = Table.length

  let stats set =
    let { Hashtbl.num_buckets; num_bindings; max_bucket_length; _ } = Table.stats set in
    (num_buckets, num_bindings, num_bindings, 0, num_bindings / num_buckets, max_bucket_length)
end
