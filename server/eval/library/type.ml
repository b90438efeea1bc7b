open Type

module Id = struct
  type 'a t = { uid : int }

  let last = ref 0
  let make () = incr last; { uid = !last }
  let uid id = id.uid

  let provably_equal (a : 'a t) (b : 'b t) : ('a, 'b) eq option =
    if a.uid = b.uid then Some (Obj.magic Equal) else None
end
