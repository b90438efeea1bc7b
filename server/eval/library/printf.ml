let rec print_all add flush target : Formats.piece list -> unit = function
  | [] -> ()
  | piece :: rest ->
    (match piece with
    | Literal text | Data text -> add target text
    | Printer print -> ignore (print (Obj.repr target))
    | Flush -> flush target);
    print_all add flush target rest

let kfprintf next channel (format : ('a, out_channel, unit, 'd) format4) =
  Formats.collect (fun pieces -> print_all output_string flush channel pieces; next channel) format

let kbprintf next buffer (format : ('a, Buffer.t, unit, 'd) format4) =
  Formats.collect (fun pieces -> print_all Buffer.add_string ignore buffer pieces; next buffer) format

let ksprintf next (format : ('a, unit, string, 'd) format4) =
  let text_of : Formats.piece -> string = function
    | Literal text | Data text -> text
    | Printer print -> Obj.obj (print (Obj.repr ()))
    | Flush -> ""
  in
  Formats.collect (fun pieces -> next (String.concat "" (List.map text_of pieces))) format

let ikfprintf next (target : 'b) (format : ('a, 'b, 'c, 'd) format4) =
  Formats.collect (fun _ -> next target) format

let fprintf channel format = kfprintf ignore channel format
let printf format = fprintf stdout format
let eprintf format = fprintf stderr format
let bprintf buffer format = kbprintf ignore buffer format
let sprintf format = ksprintf Fun.id format
let ifprintf target format = ikfprintf ignore target format
let ibprintf = ifprintf
let ikbprintf = ikfprintf
let kprintf = ksprintf

module Args = struct
  type ('a, 'r) t = ('a, 'r) Printf.Args.t = [] : ('r, 'r) t | (::) : 'a * ('b, 'r) t -> ('a -> 'b, 'r) t

  let rec apply : type a r. a -> (a, r) t -> r =
    fun f -> function [] -> f | x :: rest -> apply (f x) rest

  let rec ( @ ) : type a b r. (a, b) t -> (b, r) t -> (a, r) t =
    fun first second -> match first with [] -> second | x :: rest -> x :: (rest @ second)
end

let lfprintf channel format arguments = Args.apply (fprintf channel format) arguments
let lbprintf buffer format arguments = Args.apply (bprintf buffer format) arguments
let lprintf format arguments = Args.apply (printf format) arguments
let leprintf format arguments = Args.apply (eprintf format) arguments
let lsprintf format arguments = Args.apply (sprintf format) arguments
