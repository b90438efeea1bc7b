open Printf

type graph = { size : int; edges : (int * int) list array }

let create size = { size; edges = Array.make size [] }

let connect graph source target weight =
  graph.edges.(source) <- (target, weight) :: graph.edges.(source)

let reachable graph start =
  let seen = Array.make graph.size false in
  let waiting = Queue.create () in
  Queue.push start waiting;
  while not (Queue.is_empty waiting) do
    let node = Queue.pop waiting in
    if not seen.(node) then begin
      seen.(node) <- true;
      List.iter (fun (next, _) -> Queue.push next waiting) graph.edges.(node)
    end
  done;
  seen

let distances graph start =
  let best = Array.make graph.size max_int in
  let changed = ref true in
  best.(start) <- 0;
  while !changed do
    changed := false;
    for node = 0 to graph.size - 1 do
      let relax (next, weight) =
        if best.(node) < max_int && best.(node) + weight < best.(next) then begin
          best.(next) <- best.(node) + weight;
          changed := true
        end
      in
      List.iter relax graph.edges.(node)
    done
  done;
  best

let render numbers =
  let buffer = Buffer.create 16 in
  Array.iter (fun n -> Buffer.add_string buffer (sprintf "%d " n)) numbers;
  Buffer.contents buffer

let () =
  let graph = create 3 in
  connect graph 0 1 4;
  connect graph 1 2 1;
  printf "%s\n" (render (distances graph 0));
  printf "%d nodes\n" (Array.length (reachable graph 0))
