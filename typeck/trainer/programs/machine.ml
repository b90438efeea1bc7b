type instruction = Push of int | Add | Jump of int | Load of string | Store of string | Print

type machine = {
  code : instruction array;
  counter : int ref;
  mutable stack : int list;
  memory : (string, int) Hashtbl.t;
  output : Buffer.t;
}

let load program =
  let code = Array.of_list program in
  { code; counter = ref 0; stack = []; memory = Hashtbl.create 8; output = Buffer.create 64 }

let push machine value = machine.stack <- value :: machine.stack

let pop machine =
  match machine.stack with
  | [] -> failwith ("empty stack at " ^ string_of_int !(machine.counter))
  | top :: rest ->
      machine.stack <- rest;
      top

let execute machine = function
  | Push value -> push machine value
  | Add -> push machine (pop machine + pop machine)
  | Jump target -> if pop machine <> 0 then machine.counter := target - 1
  | Load name -> push machine (Hashtbl.find machine.memory name)
  | Store name -> Hashtbl.replace machine.memory name (pop machine)
  | Print ->
      Buffer.add_string machine.output (string_of_int (pop machine));
      Buffer.add_char machine.output '\n'

let run limit program =
  let machine = load program and steps = ref 0 in
  while !(machine.counter) < Array.length machine.code && !steps < limit do
    execute machine machine.code.(!(machine.counter));
    incr machine.counter;
    steps := !steps + 1
  done;
  if !steps = limit then None else Some (Buffer.contents machine.output)
