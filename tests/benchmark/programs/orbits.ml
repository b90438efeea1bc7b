(* Floats, in records and arrays. *)
type body = { mutable x : float; mutable y : float; mutable dx : float; mutable dy : float }

let bodies = Array.init 8 (fun i -> { x = cos (float i); y = sin (float i); dx = 0.; dy = 0.1 })

let pull a b =
  let x = b.x -. a.x and y = b.y -. a.y in
  let square = (x *. x) +. (y *. y) +. 0.01 in
  let force = 0.001 /. (square *. sqrt square) in
  a.dx <- a.dx +. (x *. force);
  a.dy <- a.dy +. (y *. force)

let () =
  for _ = 1 to 30_000 do
    Array.iter (fun a -> Array.iter (pull a) bodies) bodies;
    Array.iter (fun a -> a.x <- a.x +. (0.001 *. a.dx); a.y <- a.y +. (0.001 *. a.dy)) bodies
  done;
  Printf.printf "%.0f" (Array.fold_left (fun sum a -> sum +. a.y) 0. bodies)
