(* Methods. *)
class counter = object
  val mutable total = 0
  method add n = total <- total + n
  method total = total
end

class square side = object method area = side * side end

let () =
  let shapes = List.init 100 (new square) and sum = new counter in
  for _ = 1 to 20_000 do List.iter (fun shape -> sum#add shape#area) shapes done;
  print_int sum#total
