module type QUEUE = sig
  type 'a t

  val empty : 'a t
  val add : 'a -> 'a t -> 'a t
  val take : 'a t -> ('a * 'a t) option
end

module Banker : QUEUE = struct
  type 'a t = { front : 'a list; back : 'a list }

  let empty = { front = []; back = [] }
  let add element queue = { queue with back = element :: queue.back }

  let rec take queue =
    match (queue.front, queue.back) with
    | [], [] -> None
    | [], back -> take { front = List.rev back; back = [] }
    | first :: front, back -> Some (first, { front; back })
end

module Simulation (Q : QUEUE) = struct
  type job = { label : string; work : int }

  let of_jobs jobs = List.fold_left (fun queue job -> Q.add job queue) Q.empty jobs

  let rec run slice clock queue =
    match Q.take queue with
    | None -> []
    | Some (job, rest) when job.work <= slice ->
        (job.label, clock + job.work) :: run slice (clock + job.work) rest
    | Some (job, rest) -> run slice (clock + slice) (Q.add { job with work = job.work - slice } rest)

  let mean_wait slice jobs =
    let times = List.map snd (run slice 0 (of_jobs jobs)) in
    float_of_int (List.fold_left ( + ) 0 times) /. float_of_int (max 1 (List.length times))
end

module Office = Simulation (Banker)

let summary () =
  let job label work = { Office.label; work } in
  "waited " ^ string_of_float (Office.mean_wait 2 [job "print" 5; job "scan" 1])
