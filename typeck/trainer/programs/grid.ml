type cell = Dead | Alive of int

let make width height = Array.make_matrix height width Dead

let cell_at grid row column =
  if row < 0 || row >= Array.length grid || column < 0 || column >= Array.length grid.(row) then None
  else Some grid.(row).(column)

let crowd grid row column =
  let count = ref 0 in
  for down = -1 to 1 do
    for across = -1 to 1 do
      match cell_at grid (row + down) (column + across) with
      | Some (Alive _) when (down, across) <> (0, 0) -> count := !count + 1
      | _ -> ()
    done
  done;
  !count

let next cell around =
  match cell with
  | Alive age when List.mem around [2; 3] -> Alive (age + 1)
  | Dead when around = 3 -> Alive 0
  | _ -> Dead

let step grid =
  Array.mapi (fun row cells -> Array.mapi (fun column it -> next it (crowd grid row column)) cells) grid

let symbol = function Dead -> '.' | Alive age -> if age > 9 then '#' else Char.chr (48 + age)

let draw grid =
  let line cells = String.init (Array.length cells) (fun at -> symbol cells.(at)) ^ "\n" in
  Array.fold_left (fun text cells -> text ^ line cells) "" grid

let density grid =
  let alive = ref 0.0 and all = ref 0 in
  Array.iter (Array.iter (fun it -> incr all; if it <> Dead then alive := !alive +. 1.0)) grid;
  !alive /. float_of_int !all
