module Names = Set.Make (String)
module Table = Map.Make (String)

type graph = { edges : (string * int) list Table.t; size : int }

let empty = { edges = Table.empty; size = 0 }

let neighbours graph node =
  match Table.find_opt node graph.edges with Some found -> found | None -> []

let connect graph source target cost =
  let edges = Table.add source ((target, cost) :: neighbours graph source) graph.edges in
  { edges; size = graph.size + 1 }

let rec visit graph seen node =
  if Names.mem node seen then seen
  else List.fold_left (visit graph) (Names.add node seen) (List.map fst (neighbours graph node))

let reachable graph start = Names.elements (visit graph Names.empty start)

let rec cost graph = function
  | [] | [_] -> Some 0
  | here :: next :: rest -> (
      match (List.assoc_opt next (neighbours graph here), cost graph (next :: rest)) with
      | Some step, Some others -> Some (step + others)
      | _ -> None)

let distances graph start =
  let found = Hashtbl.create 16 and waiting = Queue.create () in
  Queue.add (start, 0) waiting;
  while not (Queue.is_empty waiting) do
    let node, steps = Queue.pop waiting in
    if not (Hashtbl.mem found node) then begin
      Hashtbl.add found node steps;
      List.iter (fun (next, _) -> Queue.add (next, steps + 1) waiting) (neighbours graph node)
    end
  done;
  found
