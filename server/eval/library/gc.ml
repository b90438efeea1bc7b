(* The collector runs when it needs to, so a request for it has nothing to do. *)

let minor () = ()
let major () = ()
let full_major () = ()
let compact () = ()
let major_slice (_ : int) = 0
