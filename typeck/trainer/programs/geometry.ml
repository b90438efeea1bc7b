type point = { x : float; y : float }
type shape = Circle of point * float | Box of point * point | Polygon of point list

let origin = { x = 0.0; y = 0.0 }
let square value = value *. value
let distance a b = sqrt (square (a.x -. b.x) +. square (a.y -. b.y))
let scale factor p = { x = factor *. p.x; y = factor *. p.y }
let shift by p = { x = p.x +. by.x; y = p.y +. by.y }

let rec edges first = function
  | [] -> []
  | [last] -> [(last, first)]
  | a :: b :: rest -> (a, b) :: edges first (b :: rest)

let perimeter = function
  | Circle (_, radius) -> 2.0 *. Float.pi *. radius
  | Box (low, high) -> 2.0 *. (high.x -. low.x +. high.y -. low.y)
  | Polygon [] -> 0.0
  | Polygon (first :: rest) ->
      List.fold_left (fun sum (a, b) -> sum +. distance a b) 0.0 (edges first (first :: rest))

let centre points =
  match points with
  | [] -> None
  | _ ->
      let count = float_of_int (List.length points) in
      Some (scale (1.0 /. count) (List.fold_left shift origin points))

let regular sides radius =
  let corner index =
    let angle = 2.0 *. Float.pi *. float_of_int index /. float_of_int sides in
    scale radius { x = cos angle; y = sin angle }
  in
  Polygon (List.init sides corner)

let label shape = "length " ^ string_of_int (int_of_float (perimeter shape +. 0.5))
